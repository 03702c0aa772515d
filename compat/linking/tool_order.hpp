#pragma once

#include "compat/base/progress.hpp"
#include "linking/tool_order.hpp"
