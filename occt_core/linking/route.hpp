#pragma once

#include <vector>

#include "linking/route_settings.hpp"
#include "toolpath/fit_memory.hpp"

namespace cusp {

/// Orders, links and fits at least one pass. Each link is planned and proved against the stock as the passes before it
/// leave it, on a copy. Throws UnsafeError if a fast move could come too near anything.
Toolpath route(const Task& task, std::vector<Pass> passes, const RouteSettings& settings, Progress& progress);

/// The same for passes that are routed again and again. `memory` takes one route's fits to the next.
Toolpath route(const Task& task, std::vector<Pass> passes, const RouteSettings& settings, FitMemory& memory,
               Progress& progress);

}  // namespace cusp
