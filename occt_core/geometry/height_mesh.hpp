// Surfaces through points that are seen from above.
#pragma once

#include <vector>

#include "geometry/mesh.hpp"

namespace cusp {

inline constexpr std::size_t kMostPoints = kMostTriangles / 2;

/// Two triangles to each cell of a grid that is given row by row.
Mesh grid_mesh(std::vector<Vec3> points, std::size_t columns);

/// The same for points in any order that form a grid, and otherwise their Delaunay triangles. Of points above one
/// another, the highest counts. Throws InputError if they span no area.
Mesh cloud_mesh(std::vector<Vec3> points);

}  // namespace cusp
