#pragma once

#include <vector>

#include "operations/finishing/strategy.hpp"

namespace cusp {

/// Passes that lie side by side, in the order of cutting. Each has the next generation on its left.
using Generations = std::vector<std::vector<Pass>>;

/// Joins open passes end to end as a zigzag, and closed ones into a helix that moves over steadily as it turns. What is
/// not joined waits for the pass beside it. Walls are cut from the top down. `step` is theirs, if it is fixed.
std::vector<Pass> joined(const Task& task, Generations generations, Joining joining, Direction direction,
                         double step = 0);

}  // namespace cusp
