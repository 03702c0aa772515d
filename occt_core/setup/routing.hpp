// From an operation's settings and its machine to what its route must keep to.
#pragma once

#include "linking/route_settings.hpp"
#include "machine/machine.hpp"
#include "setup/workpiece.hpp"
#include "toolpath/task.hpp"

namespace cusp {

/// All that an operation needs for its route that is known before the part is read. What the machine cannot do is
/// refused now rather than after the planning.
RouteSettings route_settings(const Settings& settings, const Machine& machine, const MoveLimits& limits);

/// The same, completed for the workpiece.
RouteSettings placed_route(RouteSettings route, const Settings& settings, const Task& task, const Workpiece& workpiece);

/// Throws UnsafeError, naming each of the machine's limits that is breached.
void require_within_limits(const Machine& machine, std::span<const Toolpath> toolpaths,
                           const std::optional<Vec3>& work_position);

}  // namespace cusp
