#pragma once

#include "compat/base/progress.hpp"
#include "compat/cutter/triangle_tree.hpp"
#include "compat/geometry/part.hpp"
#include "verify/face_sides.hpp"

namespace cusp {

using Sides = FaceSides;

}  // namespace cusp
