#include "machine/swivel.hpp"

#include <fmt/format.h>

namespace cusp {
namespace {

constexpr double kLargestAngle = 99000;  // five digits before the point

int table_axes_in(const std::vector<Axis>& chain) {
  const auto last = std::find_if(chain.rbegin(), chain.rend(), [](const Axis& axis) { return !axis.is_rotary(); });
  return static_cast<int>(std::count_if(last, chain.rend(), [](const Axis& axis) { return axis.is_rotary(); }));
}

/// The chain with its pivots in the program's coordinates, so that the tip is at zero when every axis is.
std::vector<Axis> mounted(std::vector<Axis> chain, const Mounting& mounting) {
  std::vector<Axis*> rotaries;
  for (Axis& axis : chain) {
    if (axis.is_rotary()) rotaries.push_back(&axis);
  }
  const int on_table = table_axes_in(chain);
  Vec3 crossing = on_table > 0 ? rotaries[0]->pivot : Vec3{};
  if (on_table == 2) {
    const Vec3 &along = rotaries[0]->direction, slanted = across(along, rotaries[1]->direction);
    crossing += dot(rotaries[1]->pivot - crossing, slanted) / dot(slanted, slanted) * along;
  }
  for (int i = 0; i < std::ssize(rotaries); ++i) {
    Axis& axis = *rotaries[i];
    axis.pivot += i < on_table ? mounting.pivot - crossing : mounting.tool_length * kUp;
    if (!axis.is_modulo)
      axis.travel = {std::max(axis.travel.low, -kLargestAngle), std::min(axis.travel.high, kLargestAngle)};
  }
  return chain;
}

}  // namespace

Swivel::Swivel(const Machine& machine, const Mounting& mounting)
    : chain_(mounted(machine.chain, mounting)),
      kinematics_(chain_),
      spindle_(machine.spindle),
      table_axes_(table_axes_in(chain_)),
      holds_tip_(machine.tip_control != TipControl::kNone) {
  std::copy_if(chain_.begin(), chain_.end(), std::back_inserter(rotaries_),
               [](const Axis& axis) { return axis.is_rotary(); });
}

Swivel Swivel::holding_tip(bool holds) const {
  Swivel other = *this;
  other.holds_tip_ = holds;
  return other;
}

Joints Swivel::joints_of(const Vec3& slides, const RotaryAngles& turns) const {
  Joints joints;
  joints.reserve(chain_.size());
  int rotary = 0;
  for (const Axis& axis : chain_) joints.push_back(axis.is_rotary() ? turns[rotary++] : slides[axis.name - 'X']);
  return joints;
}

Frame Swivel::frame_at(const RotaryAngles& turns) const {
  Frame frame;
  for (std::size_t i = rotaries_.size(); i-- > 0;) {
    const Vec3& about = rotaries_[i].direction;
    const double cosine = std::cos(turns[i] * kDegree), sine = std::sin(turns[i] * kDegree);
    for (Vec3* side : {&frame.x, &frame.y, &frame.z})
      *side += (cosine - 1) * across(*side, about) + sine * cross(about, *side);
  }
  return frame;
}

Vec3 Swivel::tip_at(const Vec3& slides, const RotaryAngles& turns) const {
  return kinematics_.forward(joints_of(slides, turns)).tip;
}

Vec3 Swivel::slides_for(const Waypoint& waypoint) const {
  return kinematics_.slides_for(waypoint.tip, joints_of({}, waypoint.turns))
      .value_or(Vec3{kInfinity, kInfinity, kInfinity});
}

std::vector<RotaryAngles> Swivel::turns_for(const Vec3& axis, const RotaryAngles& previous) const {
  std::vector<RotaryAngles> found;
  for (const Joints& joints : kinematics_.orientations(axis, joints_of({}, previous))) {
    RotaryAngles turns{};
    bool within = true;
    for (std::size_t i = 0, rotary = 0; i < chain_.size(); ++i) {
      if (!chain_[i].is_rotary()) continue;
      const Interval& travel = chain_[i].travel;
      within = within && joints[i] >= travel.low - 1e-6 && joints[i] <= travel.high + 1e-6;
      turns[rotary++] = joints[i];
    }
    if (within) found.push_back(turns);
  }
  if (found.size() == 2 && minutes_between(previous, found[1]) < minutes_between(previous, found[0]))
    std::swap(found[0], found[1]);
  return found;
}

double Swivel::minutes_between(const RotaryAngles& a, const RotaryAngles& b) const {
  double minutes = 0;
  for (std::size_t i = 0; i < rotaries_.size(); ++i)
    minutes = std::max(minutes, std::abs(a[i] - b[i]) / rotaries_[i].speed);
  return minutes;
}

std::string Swivel::text_of(const RotaryAngles& turns) const {
  std::vector<std::string> words;
  for (std::size_t i = 0; i < rotaries_.size(); ++i)
    words.push_back(fmt::format("{}{:g}", rotaries_[i].name, rounded(turns)[i] + 0.0));
  std::sort(words.begin(), words.end());
  return fmt::format("{}", fmt::join(words, " "));
}

Waypoint Swivel::between(const Waypoint& from, const Waypoint& to, double t) const {
  const RotaryAngles turns = lerp(from.turns, to.turns, t);
  if (holds_tip_ || from.turns == to.turns) return {lerp(from.tip, to.tip, t), turns};
  return {tip_at(lerp(slides_for(from), slides_for(to), t), turns), turns};
}

Stance Swivel::stance_at(const Waypoint& waypoint, const Cutter& cutter) const {
  const Vec3 axis = axis_at(waypoint.turns);
  return {waypoint.tip + cutter.corner() * axis, axis};
}

std::vector<Waypoint> Swivel::divided(const Waypoint& from, const Waypoint& to, const Cutter& cutter,
                                      double error) const {
  constexpr double kLongest = 6;  // degrees over which a path bends evenly, so that its middle shows how much
  std::vector<Waypoint> waypoints;
  const int parts = pieces_of(largest_turn(from.turns, to.turns), kLongest);
  for (int part = 0; part < parts && from.turns != to.turns; ++part) {
    const auto at = [&](double t) { return between(from, to, (part + t) / parts); };
    const Stance real = stance_at(at(0.5), cutter);
    const Stance straight = cusp::between(stance_at(at(0), cutter), stance_at(at(1), cutter), 0.5);
    const double stray = distance(real.axis, straight.axis);
    const double excess =
        std::max((distance(real.centre, straight.centre) + cutter.radius * stray) / error, stray / PosedTool::kStray);
    const int pieces = pieces_of(std::sqrt(1.1 * excess), 1);
    for (int i = 1; i <= pieces; ++i) waypoints.push_back(at(1.0 * i / pieces));
  }
  if (!waypoints.empty()) waypoints.pop_back();
  waypoints.push_back(to);
  return waypoints;
}

}  // namespace cusp
