#pragma once

#include <vector>

#include "operations/finishing/direction.hpp"

namespace cusp {

/// Joins nested loops into spirals. `generations[k]` holds the loops k steps in from the region's border, each with the
/// next generation on its left. Walls are cut from the top down.
std::vector<Pass> join_into_spirals(std::vector<std::vector<Stations>> generations, double step, Direction direction);

}  // namespace cusp
