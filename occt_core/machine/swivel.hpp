// How a machine moves the tool over the part when its rotary axes turn, all in the program's coordinates.
#pragma once

#include <vector>

#include "cutter/posed_tool.hpp"
#include "machine/kinematics.hpp"
#include "toolpath/toolpath.hpp"

namespace cusp {

struct Waypoint {
  Vec3 tip;
  RotaryAngles turns = {};

  bool operator==(const Waypoint&) const = default;
};

inline Waypoint waypoint_before(const Toolpath& toolpath, std::size_t move) {
  return {toolpath.before(move), move == 0 ? toolpath.start_turns : toolpath.moves[move - 1].turns};
}

inline RotaryAngles lerp(const RotaryAngles& a, const RotaryAngles& b, double t) {
  return {std::lerp(a[0], b[0], t), std::lerp(a[1], b[1], t)};
}

/// The degrees that the busier axis turns.
inline double largest_turn(const RotaryAngles& a, const RotaryAngles& b) {
  return std::max(std::abs(a[0] - b[0]), std::abs(a[1] - b[1]));
}

/// To the thousandth of a degree that programs hold.
inline RotaryAngles rounded(const RotaryAngles& turns) {
  return {std::round(turns[0] * 1000) / 1000, std::round(turns[1] * 1000) / 1000};
}

class Swivel {
 public:
  Swivel(const Machine& machine, const Mounting& mounting);

  /// In the order of the chain. An endless one is given the travel that a program can state.
  const std::vector<Axis>& rotaries() const { return rotaries_; }
  /// How many of them carry the part. The others carry the head.
  int table_axes() const { return table_axes_; }
  /// Whether the tip goes straight between two waypoints. If not, the slides do.
  bool holds_tip() const { return holds_tip_; }
  Swivel holding_tip(bool holds) const;

  /// The machine's own axes at the tool, as the part sees them.
  Frame frame_at(const RotaryAngles& turns) const;
  Vec3 axis_at(const RotaryAngles& turns) const { return frame_at(turns).outward(spindle_); }
  /// Slides are X, Y and Z as a program without tip control states them.
  Vec3 tip_at(const Vec3& slides, const RotaryAngles& turns) const;
  Vec3 slides_for(const Waypoint& waypoint) const;

  /// The ways within the travels to point the tool along `axis`, the soonest reached from `previous` first.
  std::vector<RotaryAngles> turns_for(const Vec3& axis, const RotaryAngles& previous) const;
  /// At the rotary axes' own speeds.
  double minutes_between(const RotaryAngles& a, const RotaryAngles& b) const;
  /// "B30 C90"
  std::string text_of(const RotaryAngles& turns) const;

  /// The share `t` of the way through one move.
  Waypoint between(const Waypoint& from, const Waypoint& to, double t) const;
  Stance stance_at(const Waypoint& waypoint, const Cutter& cutter) const;
  /// Waypoints of one move, after the first, between which the cutter goes straight to within `error`.
  std::vector<Waypoint> divided(const Waypoint& from, const Waypoint& to, const Cutter& cutter, double error) const;

 private:
  Joints joints_of(const Vec3& slides, const RotaryAngles& turns) const;

  std::vector<Axis> chain_, rotaries_;
  Kinematics kinematics_;
  Vec3 spindle_;
  int table_axes_ = 0;
  bool holds_tip_;
};

}  // namespace cusp
