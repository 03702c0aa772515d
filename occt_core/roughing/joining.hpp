#pragma once

#include "roughing/dig.hpp"

namespace cusp::roughing {

/// One toolpath through all the cuts, or none if there are none. Cuts that lie apart may change places, so that each
/// pocket is finished before the next. `stock` is as it stands before them.
std::vector<Toolpath> joined(const Task& task, const RouteSettings& route, const Levelling& levelling, Stock stock,
                             const Dig& dig, Progress& progress);

}  // namespace cusp::roughing
