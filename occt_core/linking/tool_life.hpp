// One operation's toolpath, shared among as many cutters as it wears out.
#pragma once

#include <vector>

#include "base/progress.hpp"
#include "linking/route_settings.hpp"
#include "toolpath/task.hpp"

namespace cusp {

/// The seconds for which the tool feeds, which is all that counts against its life.
double wear_of(const Machine& machine, const Toolpath& toolpath);

struct Tours {
  std::vector<Toolpath> toolpaths;  ///< each begins and ends above everything, and each but the first has a new cutter
  bool begins_new = false;          ///< whether the first has one too
  int split_passes = 0;             ///< the changes that fall within a pass
};

/// Keeps the order of the moves, and chooses where the cutter is changed: as seldom as `settings.life` allows, then
/// within as few passes as can be, then for the least time. Only a pass that outlasts a new cutter is split. Where the
/// tool leaves the surface for a change, the next comes in further back, so that their leads overlap. If it `finishes`,
/// leads may leave along the normal; otherwise they only rise, as they must between walls of stock.
/// Throws InputError if the life is too short for the leads.
Tours tours_of(const Task& task, const Toolpath& toolpath, const RouteSettings& settings, bool finishes,
               Progress& progress);

}  // namespace cusp
