// From a closed mesh to the regions of planar, cylindrical and spherical layers.
#pragma once

#include <optional>

#include "additive/layer.hpp"
#include "base/progress.hpp"
#include "geometry/mesh.hpp"

namespace cusp::additive {

/// For each of some rising levels, the loops on which a field has it. The field has `values` at the mesh's points, and
/// is linear between. Seen from outside the mesh, higher values are on the left.
std::vector<Polygons> level_loops(const Mesh& mesh, const std::vector<double>& values,
                                  const std::vector<double>& levels, Progress& progress);

/// The area within loops that may cross, as seen from above and thinned to `resolution`.
Polygons region_within(Polygons loops, double resolution);

struct Planes {
  std::vector<Slice> slices;
  std::optional<double> overlap;  ///< the first height at which bodies overlap
};

/// From Z0 up, each cut at its middle.
Planes planar_slices(const Mesh& mesh, const std::vector<double>& tops, double resolution, Progress& progress);

/// Layers that grow from a core: cylinders about an upright axis, or half spheres over a point on it.
struct Growth {
  Vec3 centre;
  double core_radius = 0, thickness = 0;
  Interval heights;  ///< between which they lie
  double resolution = 0;
};

/// An empty layer between two radii.
Slice cylinder_slice(const Growth& growth, double inner, double outer);
/// All of it that is between two heights.
Polygons band_of(const Slice& cylinder, const Interval& heights);

/// Up to the last that is not empty.
Stack cylinder_stack(const Mesh& mesh, const Growth& growth, Progress& progress);
Stack sphere_stack(const Mesh& mesh, const Growth& growth, Progress& progress);

}  // namespace cusp::additive
