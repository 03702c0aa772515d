#pragma once

#include "compat/job/setup.hpp"
#include "compat/linking/tool_order.hpp"
#include "compat/machine/machine.hpp"
#include "compat/simulation/reach.hpp"
#include "operations/mill/tool_times.hpp"
