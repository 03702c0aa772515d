#pragma once

#include "compat/job/result.hpp"
#include "compat/linking/route_settings.hpp"

namespace cusp {

/// `plan_simultaneous`, and then `require_swivels_safe`. `is_stock` is empty unless something has roughed the stock.
OperationResult plan_swivelling(const Operation& operation, const Task& upright, const Surroundings& surroundings,
                                const RouteSettings& route, std::span<const Toolpath> earlier,
                                const std::function<bool(const Vec3&)>& is_stock, Progress& progress);

}  // namespace cusp
