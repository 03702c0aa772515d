#pragma once

#include "compat/job/result.hpp"
#include "compat/linking/route_settings.hpp"
#include "operations/tool_wear.hpp"

namespace cusp {

using Magazine = ToolWear;

}  // namespace cusp
