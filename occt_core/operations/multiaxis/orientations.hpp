// The orientations that a machine and a job allow, as a grid of the rotary axes' positions.
#pragma once

#include <vector>

#include "machine/swivel.hpp"

namespace cusp {

class Orientations {
 public:
  /// `tilt` is the range of degrees from upright. An axis that tilts the tool is tried every `step` degrees, and one
  /// that only spins it every `spin_step`.
  Orientations(const Swivel& swivel, const Interval& tilt, double step, double spin_step);

  const std::vector<RotaryAngles>& turns() const { return turns_; }
  const std::vector<Vec3>& axes() const { return axes_; }
  bool allows(const Vec3& axis) const { return axis.z >= upright_.low && axis.z <= upright_.high; }

  /// `turns`, by whole turns of any axis that can make them, as near to `previous` as can be.
  RotaryAngles unwrapped(RotaryAngles turns, const RotaryAngles& previous) const;
  /// The degrees between two positions the shorter way, with those of a quicker axis counting for less.
  double apart(const RotaryAngles& a, const RotaryAngles& b) const;
  /// As the swivel's, but an axis that can turn right round is taken to be endless.
  std::vector<RotaryAngles> turns_for(const Vec3& axis, const RotaryAngles& previous) const;

 private:
  const Swivel& swivel_;
  Interval upright_;
  std::array<bool, 2> wraps_{};
  RotaryAngles weights_{};
  std::vector<RotaryAngles> turns_;
  std::vector<Vec3> axes_;
};

}  // namespace cusp
