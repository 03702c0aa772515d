// Ways through open air from one place to another, as the corners between them. The tool rises straight up to the first
// corner, and comes straight down from the last.
#pragma once

#include <functional>
#include <vector>

#include "base/polyline.hpp"
#include "linking/clearance_zone.hpp"

namespace cusp {

/// The shortest way over what lies on the line between two places: a string drawn tight over it.
Polyline taut_crossing(const ClearanceZone& air, const Vec3& from, const Vec3& to);

/// A machine must nearly stop at each corner, so these have few: each follows one or two of the taut way's own lines,
/// with or without a level stretch at its top. The first is level all the way.
std::vector<Polyline> straightened(const Polyline& taut, double plane);

/// Level ways round the high part of a taut crossing, on either side, with one corner or two in `room`. Each is the
/// tightest that stays low, among those that `is_worth_trying`.
std::vector<Polyline> detours(const ClearanceZone& air, const Polyline& taut, const Box& room,
                              const std::function<bool(const Polyline&)>& is_worth_trying);

/// The line with each corner rounded from at most `reach` before it to as far after.
Polyline with_round_corners(const Polyline& line, double reach);

}  // namespace cusp
