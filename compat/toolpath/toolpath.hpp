#pragma once

#include "compat/base/frame.hpp"
#include "compat/base/polyline.hpp"
#include "compat/cutter/cutter.hpp"
#include "toolpath/toolpath.hpp"

namespace cusp {

using Turns = RotaryAngles;

}  // namespace cusp
