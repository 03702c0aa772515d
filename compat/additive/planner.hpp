#pragma once

#include "additive/planner.hpp"
#include "compat/additive/overhangs.hpp"
