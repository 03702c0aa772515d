// The ways onto, between and off passes.
#pragma once

#include <vector>

#include "base/progress.hpp"
#include "toolpath/pass.hpp"
#include "toolpath/task.hpp"
#include "toolpath/toolpath.hpp"

namespace cusp {

/// Stations to be fed through.
struct Stretch {
  Motion motion = Motion::kCut;
  Stations stations;
  bool is_pass = false;
  bool after_air = false;  ///< whether idle moves lead to it; any other begins where the last one ended
};

/// The furthest that passes may be apart for the tool to stay on the surface between them.
double longest_on_surface(const Task& task);
/// Of a lead, where there is room for all of it.
double lead_length(const Task& task);

/// Passes in the order given: joined along the surface where they nearly touch, and otherwise left and entered on
/// tangent arcs.
std::vector<Stretch> link_passes(const Task& task, std::vector<Pass> passes, Progress& progress);

}  // namespace cusp
