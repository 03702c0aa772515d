// What a request may ask for. Each action is listed in exchange.cpp.
#pragma once

#include "base/progress.hpp"
#include "exchange/stored.hpp"

namespace cusp {

using Action = Json(const Json& request, Progress& progress);

Action describe_action, machine_action;                         // describe.cpp
Action inspect_action, plan_action, run_action, verify_action;  // jobs.cpp
Action post_action, flatten_action;                             // posting.cpp

}  // namespace cusp
