// Every layer is planned in a flat chart of its surface. A planar layer is its own chart, a cylinder is unrolled, a
// sphere is seen from its pole with true distances from it, and a shell is seen from above.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "additive/feature.hpp"
#include "base/polygons.hpp"

namespace cusp::additive {

enum class Shape : std::uint8_t { kPlane, kCylinder, kSphere, kShell };

inline std::string_view name_of(Shape shape) {
  return std::array{"planar", "cylindrical", "spherical", "conformal"}[static_cast<std::size_t>(shape)];
}

/// Where a point of a chart is.
struct Site {
  Vec3 tip;  ///< on the layer's outer side
  Vec3 normal;
  double thickness = 0;
  double depth = 0;  ///< the layer's volume under each mm² of the chart
};

struct Slice {
  Polygons region;
  double bottom = 0, top = 0;  ///< in the direction of growth
  Vec3 scale{1, 1, 0};         ///< a point stays over the same place when the chart grows by this from layer to layer
  double period = 0;           ///< once round a cylinder. The region is given for half a turn more on each side
  std::function<Site(const Vec3&)> surface = {};  ///< none for a plane
  Polygons reserved = {};                         ///< is kept clear for a shell
  Polygons shell = {};                            ///< the part's material in that

  double thickness() const { return top - bottom; }
};

/// Layers of one shape, each on the one before.
struct Stack {
  Shape shape = Shape::kPlane;
  std::vector<Slice> slices;
  Slice beneath = {};    ///< the core under the first
  bool grounded = true;  ///< whether, instead, all of the first is held up
  bool is_raft = false;
};

/// An area of one slice, in the chart of another of its stack.
inline Polygons carried(Polygons area, const Slice& from, const Slice& to) {
  if (from.scale == to.scale) return area;
  for (Polyline& loop : area) {
    for (Vec3& point : loop) point = {point.x * to.scale.x / from.scale.x, point.y * to.scale.y / from.scale.y, 0};
  }
  return area;
}

/// What is laid in one go, in the chart.
struct Strand {
  Feature feature = Feature::kInfill;
  Polyline points;
  std::vector<double> widths;  ///< of each segment; none is laid on a hop to the next line
  bool closed = false;         ///< its last point is its first, or that a period on
  int island = -1;             ///< is finished before the next is begun; -1 is what is not the part, and comes first
  int rank = 0;                ///< the order within an island
  Polyline approach = {};      ///< from the end of the strand before, both ends included
  bool retracts = false;       ///< on the approach

  void reverse() {
    std::reverse(points.begin(), points.end());
    std::reverse(widths.begin(), widths.end());
  }
};

using Strands = std::vector<Strand>;

inline void add_loops(const Polygons& loops, Feature feature, double width, Strands& strands) {
  for (const Polyline& loop : loops) strands.push_back({feature, loop, std::vector(loop.size() - 1, width), true});
}

}  // namespace cusp::additive
