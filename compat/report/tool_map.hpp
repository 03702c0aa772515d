#pragma once

#include "compat/job/tool_choice.hpp"
#include "report/tool_map.hpp"
