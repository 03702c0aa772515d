// From what was read of a program to all that its tools do, in order.
#pragma once

#include "machine/swivel.hpp"
#include "readback/reading.hpp"
#include "verify/tool_use.hpp"

namespace cusp {

/// Moves of a tool that has no use are left out. So are transits that are sure to be clear: those that back out along
/// the tool's axis, and those at a height that is not known. The runs point into `uses`.
std::vector<Run> runs_of(const Reading& reading, std::span<const ToolUse> uses, const Machine* machine,
                         const Mounting& mounting);

/// The ends of a transit and the places between, half a degree apart, as the tip and the angles.
std::vector<Waypoint> waypoints_of(Transit transit, const Machine& machine, const Swivel& swivel);

/// The axes along which the runs of one use cut, to about `spacing` radians.
std::vector<Vec3> cutting_axes(std::span<const Run> runs, const ToolUse& use, double spacing);

}  // namespace cusp
