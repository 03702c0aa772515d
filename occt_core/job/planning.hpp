#pragma once

#include "job/result.hpp"
#include "linking/route.hpp"

namespace cusp {

/// Plans, measures and mends until the finish holds with a margin, or a few rounds have passed. The survey is of the
/// toolpath exactly as it stands, at points that its planning never saw. The summary lacks only speeds and time.
/// `earlier` counts only for rest finishing, which gives no toolpath if nothing is left.
/// Throws InputError if nothing can be reached, and UnsafeError if the result would gouge.
OperationResult plan_finishing(const Operation& operation, const Task& task, const RouteSettings& route_settings,
                               const Machine& machine, std::span<const Toolpath> earlier, Progress& progress);

}  // namespace cusp
