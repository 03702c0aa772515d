#pragma once

#include "compat/base/progress.hpp"
#include "compat/linking/route_settings.hpp"
#include "compat/toolpath/task.hpp"
#include "linking/tool_life.hpp"
