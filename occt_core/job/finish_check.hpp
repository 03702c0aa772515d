// The finish that a program which was read leaves, on all that its last tool could reach.
#pragma once

#include "job/result.hpp"
#include "verify/tool_use.hpp"

namespace cusp {

/// Whether a use of a tool cuts only as in rotary work: with a wheel, or with its axis through the table's.
bool is_rotary_work(const Machine& machine, std::span<const Run> runs, const ToolUse& use);

/// Reach is judged as the planner judges it, against the stock as `last` finds it. The result's toolpaths are the runs
/// that are no transits.
OperationResult measured_finish(const Operation& operation, const ToolUse& last, std::span<const Run> runs,
                                const Result& result, CollisionScene& scene, Progress& progress);

}  // namespace cusp
