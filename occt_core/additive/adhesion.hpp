// What is printed before the part: rafts, a brim, a skirt and the priming line.
#pragma once

#include "additive/recipe.hpp"
#include "additive/slicing.hpp"
#include "machine/printer.hpp"

namespace cusp::additive {

/// Under a footprint at Z0, with a gap so that it peels off.
Stack bed_raft(const Polygons& footprint, const Recipe& recipe);

/// Discs that widen at 45° from the end of a mandrel to the core, and end at Z0.
Stack end_raft(const Vec3& axis, const Recipe& recipe);

/// Cylinders that thicken a mandrel to the core, between two heights.
Stack sleeve_raft(const Growth& growth, double mandrel_radius, const Interval& heights);

/// Adds the brim and the skirt, and returns all that they surround. A skirt that would leave the bed is left out.
Polygons add_brim_and_skirt(const Polygons& footprint, const Bed& bed, const Recipe& recipe, Strands& strands);

/// Out and back on the bed, `gap` from a box. Empty if there is no room.
Polyline priming_line(const Box& taken, double gap, const Bed& bed, double width);

}  // namespace cusp::additive
