#pragma once

#include "compat/cutter/posed_tool.hpp"
#include "compat/simulation/sides.hpp"
#include "compat/toolpath/task.hpp"
#include "verify/approach.hpp"
