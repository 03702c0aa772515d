#pragma once

#include "compat/job/result.hpp"
#include "compat/linking/route_settings.hpp"
#include "compat/machine/swivel.hpp"
#include "job/requirements.hpp"
#include "operations/multiaxis/notes.hpp"
#include "setup/collision_scene.hpp"
#include "setup/tilting.hpp"

namespace cusp {

/// The deepest cut of a toolpath that swivels. Throws UnsafeError if it is over the tolerance, or for a collision.
Spot require_swivels_safe(const Part& part, const PosedTool& tool, const Toolpath& as_run, double tolerance,
                          Progress& progress);

inline void tell_of_turns(const Machine& machine, OperationResult& done) { add_rotary_notes(machine, done); }

}  // namespace cusp
