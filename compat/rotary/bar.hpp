#pragma once

#include "compat/base/progress.hpp"
#include "compat/rotary/spit.hpp"
#include "operations/rotary/radial_field.hpp"

namespace cusp {

using Bar = RadialField;

}  // namespace cusp
