// The surface on which the cutter's centre can lie, as a mesh that is about as fine on walls as on floors.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "base/progress.hpp"
#include "toolpath/pass.hpp"
#include "toolpath/task.hpp"

namespace cusp {

/// Whether the mesh goes on outside the region, and so down the vertical walls that waterlines follow.
enum class Cliffs : std::uint8_t { kLeftOut, kKept };

struct CentreSurface {
  /// An edge from a vertex, and the third corner of the triangle on its left, seen from above.
  struct Spoke {
    int to, left;
  };

  std::vector<Station> vertices;     ///< on the smooth surface behind the part's mesh
  std::vector<std::uint8_t> inside;  ///< whether the cutter there cuts the task's region
  std::vector<int> first_spoke;  ///< of each vertex, and one past the last. Without cliffs, only those inside have any
  std::vector<Spoke> spokes;
  double spacing = 0;
  Cliffs cliffs = Cliffs::kLeftOut;

  std::span<const Spoke> spokes_of(int vertex) const {
    return std::span(spokes).subspan(first_spoke[vertex], first_spoke[vertex + 1] - first_spoke[vertex]);
  }
  /// The index of the spoke from a vertex to its neighbour.
  int spoke(int from, int to) const {
    int index = first_spoke[from];
    while (spokes[index].to != to) ++index;
    return index;
  }
  /// The third corner of the triangle on the left of an edge; -1 at the rim of the mesh.
  int left_of(int from, int to) const {
    for (const Spoke& spoke : spokes_of(from)) {
      if (spoke.to == to) return spoke.left;
    }
    return -1;
  }
};

inline double lattice_spacing(double radius, double step) { return std::min(step / 2.5, radius / 4); }

/// In spacings. Neighbours that are further apart are not on one surface.
inline constexpr double kCliff = 4;

/// Of the faces in the task's region.
Box region_bounds(const Task& task);

/// Throws InputError if a part within `bounds` is beyond the limit for this cutter and scallop.
void require_workable_size(const Box& bounds, const Cutter& cutter, const Finish& finish);

/// Vertices crowd in on the region's border and on creases, so that these are smooth curves through vertices.
CentreSurface centre_surface(const Task& task, Cliffs cliffs, Progress& progress);

/// The vertices of each connected part of the region.
std::vector<std::vector<int>> regions_of(const CentreSurface& surface);

/// The station in contact within `slack` of a centre beside a cliff, if it cuts the region there.
std::optional<Station> station_on_cliff(const Task& task, const Vec3& centre, double slack);

}  // namespace cusp
