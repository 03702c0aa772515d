#pragma once

#include "machine/machine.hpp"
#include "toolpath/toolpath.hpp"

namespace cusp {

/// The path as the machine runs it. Where rapids are not straight, each axis goes at its own speed and stops when it
/// arrives, so one move becomes up to three. A move that swivels becomes many, along each of which the cutter's centre
/// goes straight.
Toolpath as_run(const Machine& machine, const Toolpath& toolpath);
/// The same, where the centre may stray by `error` from those straight pieces.
Toolpath as_run(const Machine& machine, const Toolpath& toolpath, double error);

/// The box in which the tip could be during a move, if that is a rapid one along several axes and rapids are not
/// straight.
std::optional<Box> stray_box(const Toolpath& toolpath, std::size_t move);

}  // namespace cusp
