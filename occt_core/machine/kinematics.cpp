#include "machine/kinematics.hpp"

#include <fmt/core.h>

#include "base/errors.hpp"
#include "base/text.hpp"

namespace cusp {
namespace {

constexpr double kSame = 1e-7;   // between unit vectors
constexpr double kSlack = 1e-6;  // at the end of a travel

/// The turn about `axis` that takes `from` to the side that `to` is on.
double turn_between(const Vec3& from, const Vec3& to, const Axis& axis, double previous) {
  const Vec3 a = across(from, axis.direction), b = across(to, axis.direction);
  if (norm(a) < kSame || norm(b) < kSame) return std::clamp(previous, axis.travel.low, axis.travel.high);
  const double angle = std::atan2(dot(cross(a, b), axis.direction), dot(a, b)) / kDegree;
  const double fewest = std::ceil((axis.travel.low - kSlack - angle) / 360),
               most = std::floor((axis.travel.high + kSlack - angle) / 360);
  const double nearest = std::round((previous - angle) / 360);
  return angle + 360 * (fewest <= most ? std::clamp(nearest, fewest, most) : nearest);
}

}  // namespace

Kinematics::Kinematics(std::vector<Axis> chain, const Vec3& work_zero, double tool_length)
    : chain_(std::move(chain)), work_zero_(work_zero), tool_length_(tool_length) {
  for (int i = 0; i < static_cast<int>(chain_.size()); ++i) (chain_[i].is_rotary() ? rotary_ : linear_).push_back(i);
}

Pose Kinematics::forward(const Joints& joints) const {
  Pose pose{-tool_length_ * kUp};
  for (std::size_t i = chain_.size(); i-- > 0;) {
    const Axis& axis = chain_[i];
    if (axis.is_rotary()) {
      pose = {axis.pivot + turned(pose.tip - axis.pivot, axis.direction, joints[i] * kDegree),
              turned(pose.axis, axis.direction, joints[i] * kDegree)};
    } else {
      pose.tip += joints[i] * axis.direction;
    }
  }
  return {pose.tip - work_zero_, pose.axis};
}

std::vector<Joints> Kinematics::orientations(const Vec3& axis, const Joints& previous) const {
  std::vector<Joints> found(1, Joints(chain_.size()));
  if (rotary_.size() == 1) found[0][rotary_[0]] = turn_between(kUp, axis, chain_[rotary_[0]], previous[rotary_[0]]);
  if (rotary_.size() == 2) {
    // The inner turn sweeps the tool round one cone, and undoing the outer sweeps the goal round another. They meet
    // twice.
    const int outer = rotary_[0], inner = rotary_[1];
    const Vec3 &u = chain_[outer].direction, &v = chain_[inner].direction;
    const double skew = dot(u, v), spread = 1 - square(skew);
    const Vec3 in_plane = ((dot(u, axis) - skew * v.z) * u + (v.z - skew * dot(u, axis)) * v) / spread;
    // This form keeps its digits near the pole, where the goal is almost along the outer axis.
    const double squared = square(norm(across(axis, u))) - square(norm(across(in_plane, u)));
    const Vec3 out_of_plane = std::sqrt(std::max(0.0, squared)) * unit(cross(u, v));
    found.resize(norm(out_of_plane) < kSame ? 1 : 2, found[0]);
    for (std::size_t i = 0; i < found.size(); ++i) {
      const Vec3 meeting = i == 0 ? in_plane + out_of_plane : in_plane - out_of_plane;
      found[i][inner] = turn_between(kUp, meeting, chain_[inner], previous[inner]);
      found[i][outer] = turn_between(meeting, axis, chain_[outer], previous[outer]);
    }
  }
  std::erase_if(found, [&](const Joints& joints) { return distance(forward(joints).axis, axis) > 10 * kSame; });
  return found;
}

std::optional<Vec3> Kinematics::slides_for(const Vec3& tip, const Joints& turns) const {
  // With the turns fixed, the tip is linear in the three slides.
  std::array<Vec3, 3> ways;
  for (const int slide : linear_) {
    Vec3& way = ways[chain_[slide].name - 'X'] = chain_[slide].direction;
    for (int i = slide; i-- > 0;)
      way = chain_[i].is_rotary() ? turned(way, chain_[i].direction, turns[i] * kDegree) : way;
  }
  const double volume = dot(ways[0], cross(ways[1], ways[2]));
  if (std::abs(volume) < kSame) return std::nullopt;
  const Vec3 offset = tip - forward(turns).tip;
  Vec3 slides;
  for (int i = 0; i < 3; ++i) slides[i] = dot(offset, cross(ways[(i + 1) % 3], ways[(i + 2) % 3])) / volume;
  return slides;
}

std::vector<Joints> Kinematics::solutions(const Pose& pose, const Joints& previous) const {
  std::vector<Joints> found;
  for (Joints joints : orientations(unit(pose.axis), previous)) {
    const std::optional<Vec3> slides = slides_for(pose.tip, joints);
    if (!slides) continue;
    for (const int i : linear_) joints[i] = (*slides)[chain_[i].name - 'X'];
    found.push_back(std::move(joints));
  }
  return found;
}

Joints Kinematics::inverse(const Pose& pose, const Joints& previous) const {
  std::vector<Joints> found = solutions(pose, previous);
  const auto minutes = [&](const Joints& joints) {
    double sum = 0;
    for (const int i : rotary_) sum += std::abs(joints[i] - previous[i]) / chain_[i].speed;
    return sum;
  };
  if (found.size() == 2 && minutes(found[1]) < minutes(found[0])) std::swap(found[0], found[1]);
  std::string reasons;
  for (const Joints& joints : found) {
    std::size_t i = 0;
    while (i < joints.size() && joints[i] >= chain_[i].travel.low - kSlack &&
           joints[i] <= chain_[i].travel.high + kSlack)
      ++i;
    if (i == joints.size()) return joints;
    reasons += fmt::format("{}{} would be at {:.3f}, outside {} to {}", reasons.empty() ? "" : ", or ", chain_[i].name,
                           joints[i], chain_[i].travel.low, chain_[i].travel.high);
  }
  throw UnsafeError(fmt::format("at {} with the tool along ({:.4f}, {:.4f}, {:.4f}), {}", position_text(pose.tip),
                                pose.axis.x, pose.axis.y, pose.axis.z,
                                found.empty() ? "no turn of the machine's axes points it that way" : reasons));
}

}  // namespace cusp
