// One pass of steady engagement, with the material on its right.
#pragma once

#include "base/progress.hpp"
#include "operations/roughing/material.hpp"

namespace cusp::roughing {

struct Pose {
  Vec3 at, heading;
};

/// Steers from a free place, turning right as far as the width of cut and the walls allow, until the material ends or
/// cannot be taken at that width. Clears what it passes. `room` is the depth within the area where the tip may be.
/// Empty if it cut nothing. It goes at least `approach` in search of material.
Polyline steer(Pose pose, double approach, const Field& containment, const Gauge& gauge, Material& material,
               Progress& progress);

/// Turns left, runs straight and turns left again, in bends of this radius.
Polyline left_turns(const Pose& from, const Pose& to, double radius, double spacing);

}  // namespace cusp::roughing
