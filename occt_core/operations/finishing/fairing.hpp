#pragma once

#include "toolpath/pass.hpp"
#include "toolpath/task.hpp"

namespace cusp {

/// On a faceted part, the ball's centre jogs sideways at each edge that it crosses. This smooths the jogs out of a loop
/// by giving ground to the right, where the last pass is, so that no cusp grows. Real corners stay, and so does a loop
/// that has few jogs, such as one on a large flat face.
Stations faired(const Task& task, const Stations& loop);

}  // namespace cusp
