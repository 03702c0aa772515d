#pragma once

#include <vector>

#include "base/progress.hpp"
#include "linking/idle.hpp"
#include "toolpath/pass.hpp"

namespace cusp {

/// The passes in the order whose links take least time, with each after those that it must follow. Reversible ones may
/// be turned round, and closed ones begin where they are best entered.
std::vector<Pass> order_passes(const Task& task, std::vector<Pass> passes, const IdlePlanner& idle, Progress& progress);

}  // namespace cusp
