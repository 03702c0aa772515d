#pragma once

#include "job/result.hpp"
#include "linking/route_settings.hpp"

namespace cusp {

/// The move of the rotary axis that suits the part best, to a thousandth.
Vec3 best_axis_shift(const Operation& operation, const Workpiece& workpiece, const RouteSettings& route,
                     Progress& progress);

/// Roughs the stock in offsets if the job has one, and finishes to the scallop. `upright` is the operation's task on
/// three axes.
OperationResult plan_rotary(const Operation& operation, const Workpiece& workpiece, const Bench& bench,
                            const Task& upright, const RouteSettings& route, Progress& progress);

}  // namespace cusp
