#pragma once

#include <vector>

#include "operations/finishing/direction.hpp"
#include "verify/survey.hpp"

namespace cusp {

/// Adds the cuts that the survey shows to be needed for the finish to hold: every peak that is near the limit, and as
/// many of the lesser gaps, best value first, as leave a margin on the area. Cuts that lie close are made in one
/// trip. A short trip is spliced into the pass beside it, and a long or distant one becomes a pass. Unless `thrifty`,
/// spots that are only near the limit are cut too, since gaps too thin for the survey lie among them.
std::vector<Pass> mend(const Task& task, std::vector<Pass> passes, const Survey& survey, Direction direction,
                       bool thrifty, Progress& progress);

}  // namespace cusp
