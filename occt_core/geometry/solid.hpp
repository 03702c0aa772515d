#pragma once

#include <string>
#include <vector>

#include "geometry/mesh.hpp"

namespace cusp {

/// A mesh in which each side is run as often one way as the other. Its material is where the winding number is
/// positive, so bodies may touch or overlap.
struct Solid {
  Mesh mesh;
  std::vector<std::string> repairs;  ///< each a warning
};

/// Joins the triangles, drops repeated ones, turns those that face inward and patches small holes.
/// Throws InputError, naming the place, for an opening too large to patch or a mesh that encloses nothing.
Solid solid_of(const Mesh& mesh);

/// Turns each triangle that is wound against most of those that it is joined to. Nothing is moved, added or dropped.
void wind_as_neighbours(Mesh& mesh);

/// Of a closed mesh.
double volume_of(const Mesh& mesh);
Vec3 centre_of_mass(const Mesh& mesh);

}  // namespace cusp
