#pragma once

#include "job/result.hpp"
#include "linking/route_settings.hpp"

namespace cusp {

/// As `plan_finishing`, for a tool that swivels. `upright` is the operation's task on three axes. `is_stock` is empty
/// unless something has roughed the stock.
OperationResult plan_swivelling(const Operation& operation, const Task& upright, const Surroundings& surroundings,
                                const RouteSettings& route, std::span<const Toolpath> earlier,
                                const std::function<bool(const Vec3&)>& is_stock, Progress& progress);

}  // namespace cusp
