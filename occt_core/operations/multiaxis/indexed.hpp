// 3+2 work: an operation is cut from each of a few directions in turn, as three-axis work in a tilted frame.
#pragma once

#include <functional>

#include "operations/finishing/planning.hpp"

namespace cusp {

/// One direction of an operation.
struct IndexPosition {
  Frame frame;
  RotaryAngles turns;
};

/// Plans an operation, or the share of it that is given, in one frame. Its toolpaths come back with that frame.
using CutWorkPlane =
    std::function<OperationResult(const Operation& operation, const IndexPosition& index, const Share* share)>;

/// `upright` is the operation's task on three axes. `earlier` counts for rest finishing.
OperationResult plan_indexed(const Operation& operation, const Task& upright, const Surroundings& surroundings,
                             const RouteSettings& route, std::span<const Toolpath> earlier,
                             const CutWorkPlane& cut_work_plane, Progress& progress);

}  // namespace cusp
