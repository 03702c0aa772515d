#pragma once

#include "compat/linking/route_settings.hpp"
#include "compat/roughing/clearing.hpp"
#include "compat/roughing/room.hpp"
#include "compat/roughing/roughing.hpp"
#include "operations/roughing/z_level_planner.hpp"

namespace cusp::roughing {

using Dig = ZLevelPlanner;

}  // namespace cusp::roughing
