#pragma once

#include "compat/job/result.hpp"
#include "compat/linking/route_settings.hpp"
#include "operations/rotary/planning.hpp"

namespace cusp {

/// Plans on the workpiece's whole blank, and verifies the toolpaths. Throws UnsafeError for any fault in them.
OperationResult plan_rotary(const Operation& operation, const Workpiece& workpiece, const Bench& bench,
                            const Task& upright, const RouteSettings& route, Progress& progress);

}  // namespace cusp
