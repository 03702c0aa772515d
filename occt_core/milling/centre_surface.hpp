// The surface on which the ball's centre can lie, as a mesh that is about as fine on walls as on floors.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "base/progress.hpp"
#include "toolpath/pass.hpp"
#include "toolpath/task.hpp"

namespace cusp {

struct CentreSurface {
  /// An edge from a vertex, and the third corner of the triangle on its left, seen from above.
  struct Spoke {
    int to, left;
  };

  std::vector<Station> vertices;     ///< on the smooth surface behind the part's mesh
  std::vector<std::uint8_t> inside;  ///< whether the ball there cuts the task's region
  std::vector<int> first_spoke;      ///< of each vertex, and one past the last. Only those inside have spokes.
  std::vector<Spoke> spokes;
  double spacing = 0;

  std::span<const Spoke> spokes_of(int vertex) const {
    return std::span(spokes).subspan(first_spoke[vertex], first_spoke[vertex + 1] - first_spoke[vertex]);
  }
  /// The index of the spoke from a vertex to its neighbour.
  int spoke(int from, int to) const {
    int index = first_spoke[from];
    while (spokes[index].to != to) ++index;
    return index;
  }
};

/// Throws InputError if a part within `bounds` is beyond the limit for this cutter and scallop.
void require_workable_size(const Box& bounds, const Cutter& cutter, const Finish& finish);

/// Vertices crowd in on the region's border and on creases, so that these are smooth curves through vertices.
CentreSurface centre_surface(const Task& task, Progress& progress);

/// Where a ball of this radius touches the finished surface.
inline Vec3 touch_of(const Station& station, double radius) { return station.centre - radius * station.normal; }

}  // namespace cusp
