#pragma once

#include "compat/linking/route_settings.hpp"
#include "compat/stock/stock.hpp"
#include "compat/toolpath/task.hpp"
#include "operations/roughing/roughing.hpp"

namespace cusp {

using Levelling = ZLevelSettings;
using Levelled = ZLevelPaths;

}  // namespace cusp
