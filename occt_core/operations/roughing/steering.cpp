#include "operations/roughing/steering.hpp"

#include <optional>

namespace cusp::roughing {
namespace {

// The disc is cleared this many strides late, so that its own track does not blur the edge that it steers by.
constexpr std::size_t kLag = 3;
constexpr double kOverload = 1.08;  // of the width, for as long as the sharpest turn cannot do better

Pose after_turn(const Pose& pose, double turn, double stride) {
  const Vec3 heading = std::cos(turn) * pose.heading + std::sin(turn) * left_of(pose.heading);
  return {pose.at + stride * heading, heading};
}

std::optional<Pose> next_pose(const Pose& pose, const Field& containment, const Gauge& gauge,
                              const Material& material) {
  const double stride = gauge.stride(), bend = gauge.bend();
  // While the circle of a left turn fits, the tool can still come alongside any wall.
  const auto suits = [&](double turn) {
    const Pose next = after_turn(pose, turn, stride);
    return containment.at(next.at + bend * left_of(next.heading)) >= bend && containment.at(next.at) >= 0 &&
           material.engagement(next.at, next.heading).reach <= gauge.width;
  };
  double right = -0.4 * stride / bend, left = 2 * stride / bend;
  if (suits(right)) return after_turn(pose, right, stride);
  // The suitable turns need not reach the sharpest, so look for one from the right.
  bool found = false;
  for (const double turn : {0.1 * left, 0.3 * left, 0.6 * left, left}) {
    if ((found = suits(turn))) {
      left = turn;
      break;
    }
    right = turn;
  }
  if (!found) {
    const Pose next = after_turn(pose, 0.6 * left, stride);
    const bool is_safe =
        containment.at(next.at) >= 0 && material.engagement(next.at, next.heading).width <= kOverload * gauge.width;
    return is_safe ? std::optional(next) : std::nullopt;
  }
  for (int i = 0; i < 7; ++i) (suits((left + right) / 2) ? left : right) = (left + right) / 2;
  return after_turn(pose, left, stride);
}

}  // namespace

Polyline steer(Pose pose, double approach, const Field& containment, const Gauge& gauge, Material& material,
               Progress& progress) {
  constexpr std::size_t kMostIdle = 8;  // strides
  Polyline points{pose.at};
  std::size_t engaged = 0, cleared = 0;  // how many points lie up to the last that cut, and how many are cleared
  const auto fewest = static_cast<std::size_t>(approach / gauge.stride());
  while (points.size() < std::max(engaged, fewest) + kMostIdle) {
    const std::optional<Pose> next = next_pose(pose, containment, gauge, material);
    if (!next) break;
    pose = *next;
    points.push_back(pose.at);
    if (material.engagement(pose.at, pose.heading).width > gauge.noise()) engaged = points.size();
    for (; cleared + kLag < engaged; ++cleared) material.clear(points[cleared]);
    if (points.size() % 1024 == 0) progress.check();
  }
  points.resize(engaged == 0 ? 0 : std::min(points.size(), engaged + 1));
  for (; cleared < points.size(); ++cleared) material.clear(points[cleared]);
  return points;
}

Polyline left_turns(const Pose& from, const Pose& to, double radius, double spacing) {
  const Vec3 first = from.at + radius * left_of(from.heading), second = to.at + radius * left_of(to.heading);
  const Vec3 way = first == second ? from.heading : unit(second - first);
  Polyline points;
  const auto add_turn = [&](const Vec3& centre, const Vec3& a, const Vec3& b) {
    double angle = std::atan2(cross(a, b).z, dot(a, b));
    if (angle < 0) angle += 2 * kPi;
    const int pieces = pieces_of(angle * radius, spacing);
    for (int i = 0; i <= pieces; ++i) points.push_back(centre - radius * left_of(turned(a, kUp, angle * i / pieces)));
  };
  add_turn(first, from.heading, way);
  const int pieces = pieces_of(distance(first, second), spacing);
  for (int i = 1; i < pieces; ++i) points.push_back(lerp(first, second, 1.0 * i / pieces) - radius * left_of(way));
  add_turn(second, way, to.heading);
  points.front() = from.at;
  points.back() = to.at;
  return points;
}

}  // namespace cusp::roughing
