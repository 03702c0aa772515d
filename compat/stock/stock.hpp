#pragma once

#include "compat/base/progress.hpp"
#include "compat/geometry/mesh.hpp"
#include "compat/toolpath/toolpath.hpp"
#include "stock/height_field.hpp"

namespace cusp {

using Stock = HeightField;

}  // namespace cusp
