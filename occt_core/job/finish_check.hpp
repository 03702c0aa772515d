// The finish that a program which was read leaves, on all that its last tool could reach.
#pragma once

#include "job/result.hpp"
#include "verify/tool_use.hpp"

namespace cusp {

/// Reach is judged as the planner judges it. A shortfall is excused where the stock, as `last` finds it, would bar its
/// holder. The result's toolpaths are the runs that are no transits.
OperationResult measured_finish(const Operation& operation, const ToolUse& last, std::span<const Run> runs,
                                const Result& result, CollisionScene& scene, Progress& progress);

}  // namespace cusp
