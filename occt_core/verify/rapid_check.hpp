#pragma once

#include "base/progress.hpp"
#include "toolpath/task.hpp"
#include "toolpath/toolpath.hpp"

namespace cusp {

/// For a machine whose rapid moves are not straight. Proves that cutter, shank and holder touch neither the part nor a
/// fixture anywhere in the box that has such a move for its diagonal. Throws UnsafeError, naming the place.
void require_rapids_clear(const Task& task, const Toolpath& toolpath, Progress& progress);

}  // namespace cusp
