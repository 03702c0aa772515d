#pragma once

#include <vector>

#include "operations/finishing/spurs.hpp"

namespace cusp {

/// Joins strokes that lie close into trips, where that is shorter. A trip without a root is a pass of its own.
std::vector<Spur> trips_through(const Task& task, const std::vector<Stroke>& strokes, const std::vector<Root>& roots,
                                Progress& progress);

}  // namespace cusp
