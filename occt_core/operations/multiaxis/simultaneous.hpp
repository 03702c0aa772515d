#pragma once

#include "linking/route_settings.hpp"
#include "operations/operation.hpp"

namespace cusp {

/// As `plan_finishing`, for a tool that swivels. `upright` is the operation's task on three axes. Links keep clear of
/// the `stock`, if there is one. Once that `is_roughed`, the cuts must not meet more of it than the tool can take.
OperationResult plan_simultaneous(const Operation& operation, const Task& upright, const Surroundings& surroundings,
                                  const RouteSettings& route, std::span<const Toolpath> earlier,
                                  const StockModel* stock, bool is_roughed, Progress& progress);

MultiaxisPlanner plan_five_axis;

}  // namespace cusp
