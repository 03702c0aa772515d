#pragma once

#include "linking/route_settings.hpp"
#include "operations/operation.hpp"

namespace cusp {

/// The move of the rotary axis that suits the part best, to a thousandth.
Vec3 best_axis_shift(const Operation& operation, const Workpiece& workpiece, const RouteSettings& route,
                     Progress& progress);

/// Roughs the stock in offsets if the job has one, and finishes to the scallop.
MultiaxisPlanner plan_rotary;

}  // namespace cusp
