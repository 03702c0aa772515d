#pragma once

#include "geometry/model.hpp"

namespace cusp {

/// As `place`, for work that needs a solid: triangles are wound as their faces are oriented, and neighbours meet
/// exactly. `error` is probed along their sides. Of the surfaces, the part keeps only the normals.
Part place_seamless(const Model& model, const Placement& placement, double error, Progress& progress);

}  // namespace cusp
