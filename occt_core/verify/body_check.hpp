// The machine's own bodies against the tool and the work.
#pragma once

#include "setup/collision_scene.hpp"
#include "verify/findings.hpp"
#include "verify/tool_use.hpp"

namespace cusp {

/// Checks the tool, the spindle's nose and the head against the platter and the trunnion, and the last two against the
/// part and the fixtures. Where the workpiece has no platter, a note gives the riser that is needed instead.
void check_bodies(const Machine& machine, const Workpiece& workpiece, const CollisionScene& scene,
                  std::span<const Run> runs, Findings& findings, Progress& progress);

}  // namespace cusp
