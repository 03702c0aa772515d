#pragma once

#include <string>

#include "geometry/mesh.hpp"

namespace cusp {

/// What a 3MF package builds, in millimetres: every item with its components and transforms. Throws InputError.
Mesh parse_3mf(const std::string& bytes);

}  // namespace cusp
