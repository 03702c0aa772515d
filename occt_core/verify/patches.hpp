// The part's triangles as pieces of work for a survey.
#pragma once

#include <vector>

#include "base/progress.hpp"
#include "toolpath/task.hpp"
#include "verify/cells.hpp"

namespace cusp {

/// A run of small triangles, or one cell of a large one.
struct Patch {
  int first, count;
  std::optional<Cell> cell = {};
};

/// Whether some of a cell may have a slope that is in the region's range.
bool may_be_in_range(const Task& task, int triangle, const Cell& cell);

/// Whether a cell lies under the rest of the part, out of an upright tool's reach, as undersides do.
bool is_buried(const Task& task, int triangle, const Cell& cell);

/// Of the triangles that may be in the region, hidden ones included.
double wanted_area(const Task& task);

/// Those triangles, to be divided into cells of `size`. No patch holds more than a few hundred cells.
std::vector<Patch> patches_of(const Task& task, double size, Progress& progress);

}  // namespace cusp
