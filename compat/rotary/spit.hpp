#pragma once

#include "compat/geometry/part.hpp"
#include "compat/machine/swivel.hpp"
#include "operations/rotary/rotary_frame.hpp"

namespace cusp {

using Spit = RotaryFrame;

inline Spit spit_of(const Machine& machine, const Mounting& mounting, const Cutter& cutter) {
  return rotary_frame_of(machine, mounting, cutter);
}

}  // namespace cusp
