// A part from measured sections: rows of x y z, section after section, each in order round it.
#pragma once

#include <vector>

#include "geometry/mesh.hpp"

namespace cusp {

struct Loft {
  Mesh mesh;
  std::vector<Vec3> normals;  ///< of each point
};

/// The surface through sections that are square to X, Y or Z. Each is a radius for each angle, joined by a spline that
/// keeps its shape, and another such spline runs from section to section. Throws InputError, saying where, for a
/// section that is not single-valued about the axis.
Loft loft_sections(const std::vector<Vec3>& points);

/// Up to 400 lines through a loft's mesh from the first section to the last, each of up to 150 of its points.
std::vector<std::vector<Vec3>> meridians_of(const Mesh& loft);

}  // namespace cusp
