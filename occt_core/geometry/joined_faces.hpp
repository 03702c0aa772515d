#pragma once

#include <vector>

#include "geometry/part.hpp"

namespace cusp {

/// One part from the meshes of its faces, or of pieces of them. Throws InputError if they hold no triangle.
Part joined_faces(std::vector<Part> pieces);

}  // namespace cusp
