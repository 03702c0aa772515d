#pragma once

#include "compat/job/tooling.hpp"
#include "compat/simulation/survey.hpp"
#include "verify/summary.hpp"

namespace cusp {

/// As `summarise_lengths`, with the deepest cut too.
Summary summarise_moves(const Task& task, std::span<const Toolpath> toolpaths, Progress& progress);

}  // namespace cusp
