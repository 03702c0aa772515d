#pragma once

#include <span>
#include <vector>

#include "machine/machine.hpp"
#include "toolpath/toolpath.hpp"

namespace cusp {

/// The seconds for a straight move from rest to rest, at no more than `feed`.
double straight_seconds(const Machine& machine, const Vec3& step, double feed = kInfinity);

/// The same for a rapid move. Where those are not straight, it ends when the last axis arrives.
double rapid_seconds(const Machine& machine, const Vec3& step);

/// The seconds that each move takes. Each axis keeps to its own speed and acceleration, and the tool slows for
/// arcs, for corners, and to a stop at each end of a rapid move.
std::vector<double> move_seconds(const Machine& machine, const Toolpath& toolpath);

/// Of all their moves, without tool changes.
double minutes_of(const Machine& machine, std::span<const Toolpath> toolpaths);

/// For the rotary axes to turn from each toolpath to the next. Whole turns are taken to unwind at once.
double index_minutes_of(const Machine& machine, std::span<const Toolpath> toolpaths);

/// Of all but their cuts: rapid moves, links, leads and plunges.
double idle_minutes_of(const Machine& machine, std::span<const Toolpath> toolpaths);

}  // namespace cusp
