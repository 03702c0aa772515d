// From which directions a tool can come to a point of the surface.
#pragma once

#include <vector>

#include "cutter/posed_tool.hpp"
#include "toolpath/task.hpp"
#include "verify/face_sides.hpp"

namespace cusp {

class Approach {
 public:
  /// `contact` is the range of degrees between the axis and the normal. The cutter may be `depth` into the mesh.
  Approach(const PosedTool& tool, const std::vector<Vec3>& axes, const Interval& contact, double depth);

  const PosedTool& tool() const { return tool_; }
  /// Whether the tool can touch a point along one axis. Unless `generous`, it must have a little more room than a plan
  /// needs, so that what is promised can be planned.
  bool reaches_along(const Vec3& axis, const Vec3& point, const Vec3& normal, bool generous) const;
  /// The same along any of its axes.
  bool reaches(const Vec3& point, const Vec3& normal, bool generous) const;

 private:
  bool suits(double upright, bool generous) const {
    return upright >= uprights_[generous].low && upright <= uprights_[generous].high;
  }
  PosedTool::Room room_along(const Vec3& axis, const Vec3& point, const Vec3& normal, bool generous) const;

  const PosedTool& tool_;
  std::vector<Vec3> axes_;
  std::array<Interval, 2> uprights_;
  double depth_;
};

/// Both must outlive it.
Tilting tilting_of(const Approach& approach, const FaceSides& sides);

/// The task of judging a tool that tilts, with a bare ball of this radius to stand for it.
Task tilting_task(const Task& upright, const Tilting& tilting, double radius);

}  // namespace cusp
