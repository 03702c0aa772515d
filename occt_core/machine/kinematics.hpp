// A machine is one chain of slides and turns from the part to the tool. Rotary axes before the linear ones carry the
// table and those after them the head, so nothing here depends on the kind of machine.
#pragma once

#include <vector>

#include "machine/machine.hpp"

namespace cusp {

/// In the program's coordinates.
struct Pose {
  Vec3 tip;
  Vec3 axis = kUp;  ///< from the tip to the holder
};

/// The machine coordinate of each axis, in the order of the chain.
using Joints = std::vector<double>;

class Kinematics {
 public:
  /// `work_zero` is the program's zero in machine coordinates, with the table at rest. With every axis at zero, the tip
  /// is `tool_length` under the machine's zero.
  explicit Kinematics(std::vector<Axis> chain, const Vec3& work_zero = {}, double tool_length = 0);

  Pose forward(const Joints& joints) const;

  /// Every way to take the pose, whatever the limits: none, one or two. Each turn is wound to the nearest angle to
  /// `previous` that is within its travel. At a pole, where a turn does not matter, it stays as it was.
  std::vector<Joints> solutions(const Pose& pose, const Joints& previous) const;

  /// The solution within all limits that the rotary axes reach soonest from `previous`.
  /// Throws UnsafeError, naming the axis and the place, if there is none.
  Joints inverse(const Pose& pose, const Joints& previous) const;

  /// The two halves of a solution: the turns, with the slides at zero, and then X, Y and Z.
  std::vector<Joints> orientations(const Vec3& axis, const Joints& previous) const;
  std::optional<Vec3> slides_for(const Vec3& tip, const Joints& turns) const;

 private:
  std::vector<Axis> chain_;
  std::vector<int> rotary_, linear_;  // indices into the chain
  Vec3 work_zero_;
  double tool_length_;
};

}  // namespace cusp
