#pragma once

#include "operations/multiaxis/aiming.hpp"
#include "operations/multiaxis/swivel_fitting.hpp"
#include "toolpath/pass.hpp"

namespace cusp {

/// Orders the passes of a task whose tool tilts, joins near ones along the surface, aims the tool and fits moves.
std::vector<Cut> cuts_along(const Task& task, const MultiaxisContext& context, const Orientations& orientations,
                            const Aim& aim, std::vector<Pass> passes, Progress& progress);

}  // namespace cusp
