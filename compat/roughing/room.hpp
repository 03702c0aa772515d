#pragma once

#include "compat/base/progress.hpp"
#include "compat/roughing/field.hpp"
#include "compat/toolpath/task.hpp"
#include "operations/roughing/tool_containment.hpp"

namespace cusp::roughing {

using Room = ToolContainment;

}  // namespace cusp::roughing
