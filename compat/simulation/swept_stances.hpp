#pragma once

#include "compat/cutter/posed_tool.hpp"
#include "verify/swept_stances.hpp"
