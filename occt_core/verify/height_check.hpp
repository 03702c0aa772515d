// Moves of which only the height is known, and the room that the program needs in the machine.
#pragma once

#include "readback/reading.hpp"
#include "setup/collision_scene.hpp"
#include "verify/findings.hpp"
#include "verify/tool_use.hpp"

namespace cusp {

/// Where the table's axes cross, in machine coordinates, whose Z is that of the spindle's nose. None unless the machine
/// has a platter, and the tilted plane and tip control that free its programs from the pivot.
std::optional<Vec3> machine_pivot_of(const Machine& machine);

/// A move from or to a place that is not stated is safe only above everything, and no move should pass the floor.
void check_heights(const Reading& reading, std::span<const Run> runs, const Workpiece& workpiece,
                   const CollisionScene& scene, Findings& findings);

/// The same for the transits, as the table swings under the retracted tool. Without a `work_position`, a note says
/// where the work must be, to swing clear and to stay within the travels.
void check_swings(const Reading& reading, std::span<const Run> runs, const Machine& machine, const Mounting& mounting,
                  const std::optional<Vec3>& work_position, const Workpiece& workpiece, const CollisionScene& scene,
                  Findings& findings);

}  // namespace cusp
