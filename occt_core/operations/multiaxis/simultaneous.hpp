#pragma once

#include "linking/route_settings.hpp"
#include "operations/operation.hpp"

namespace cusp {

/// As `plan_finishing`, for a tool that swivels. `upright` is the operation's task on three axes. `is_stock` is empty
/// unless something has roughed the stock.
OperationResult plan_simultaneous(const Operation& operation, const Task& upright, const Surroundings& surroundings,
                                  const RouteSettings& route, std::span<const Toolpath> earlier,
                                  const std::function<bool(const Vec3&)>& is_stock, Progress& progress);

/// Measures the deepest cut of toolpaths that swivel, as the machine runs them. Throws UnsafeError if it is over the
/// tolerance, or the holder or a fixture is touched.
Spot require_swivels_safe(const Part& part, const PosedTool& tool, const Toolpath& as_run, double tolerance,
                          Progress& progress);

MultiaxisPlanner plan_five_axis;

}  // namespace cusp
