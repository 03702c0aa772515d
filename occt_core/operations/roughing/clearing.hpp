// All the passes of one level.
#pragma once

#include "operations/roughing/steering.hpp"

namespace cusp::roughing {

/// Tips. Helices, ramps and the shallow layers in narrow places are plunges.
struct Stroke {
  Motion motion = Motion::kCut;
  Polyline points;
  Polyline normals = {};  ///< away from the wall, where the stroke finishes one
};

/// Strokes that follow on one another without a lift.
using Chain = std::vector<Stroke>;

/// The height from which the tool begins to cut, over a point of the level.
using StockTop = std::function<double(const Vec3& tip)>;

/// Clears the material that the tool can reach from within `area`, which lies at the level's height, beginning near
/// `from`. Each chain starts where the material is gone, or else above it.
std::vector<Chain> clear_level(const Polygons& area, Material material, const Gauge& gauge, const StockTop& top,
                               const Vec3& from, Progress& progress);

}  // namespace cusp::roughing
