#pragma once

#include "compat/linking/life.hpp"
#include "compat/machine/machine.hpp"
#include "compat/toolpath/toolpath.hpp"
#include "linking/route_settings.hpp"

namespace cusp {

using Stock = HeightField;

}  // namespace cusp
