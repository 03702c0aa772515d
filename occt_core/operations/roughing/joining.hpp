#pragma once

#include "operations/roughing/z_level_planner.hpp"

namespace cusp::roughing {

/// One toolpath through all the cuts, or none if there are none. Cuts that lie apart may change places, so that each
/// pocket is finished before the next. `stock` is as it stands before them.
std::vector<Toolpath> joined(const Task& task, const RouteSettings& route, const ZLevelSettings& levelling,
                             HeightField stock, const ZLevelPlanner& planner, Progress& progress);

}  // namespace cusp::roughing
