// A tilted frame as the three turns that each controller asks for, in degrees.
#pragma once

#include <array>

#include "base/frame.hpp"

namespace cusp {

/// Turns about the axes 0, 1 or 2, each about that axis as the turns before it have left it.
using TurnOrder = std::array<int, 3>;
inline constexpr TurnOrder kXyz{0, 1, 2}, kZyx{2, 1, 0}, kZxz{2, 0, 2};

inline Frame frame_of(const TurnOrder& order, const Vec3& degrees) {
  Frame frame;
  for (int i = 2; i >= 0; --i) {
    for (Vec3* side : {&frame.x, &frame.y, &frame.z}) *side = turned(*side, pole_of(order[i]), degrees[i] * kDegree);
  }
  return frame;
}

/// Where the first and the last turn are about one line, the first takes it all.
inline Vec3 angles_of(const TurnOrder& order, const Frame& frame) {
  const Vec3 first = pole_of(order[0]), second = pole_of(order[1]), third = pole_of(order[2]);
  const auto turn = [](const Vec3& from, const Vec3& to, const Vec3& about) {
    return std::atan2(dot(cross(from, to), about), dot(across(from, about), to)) / kDegree;
  };
  // The second turn's axis is square to both of the others.
  Vec3 hinge = (order[0] == order[2] ? 1 : dot(cross(first, third), second)) * cross(first, frame.outward(third));
  hinge = norm(hinge) > 1e-9 ? unit(hinge) : frame.outward(second);
  const double outer = turn(second, hinge, first);
  return {outer, turn(turned(third, first, outer * kDegree), frame.outward(third), hinge),
          turn(hinge, frame.outward(second), frame.outward(third))};
}

}  // namespace cusp
