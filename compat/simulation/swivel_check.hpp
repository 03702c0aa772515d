#pragma once

#include "compat/cutter/posed_tool.hpp"
#include "compat/simulation/gouge_check.hpp"
#include "verify/swivel_check.hpp"
