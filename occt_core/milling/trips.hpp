#pragma once

#include <vector>

#include "milling/spurs.hpp"

namespace cusp {

/// Joins strokes into the trips that cut them all in the least length. A trip without a root is a pass of its own.
std::vector<Spur> trips_through(const Task& task, const std::vector<Stroke>& strokes, const std::vector<Root>& roots,
                                Progress& progress);

}  // namespace cusp
