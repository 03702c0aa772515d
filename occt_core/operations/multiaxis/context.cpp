#include "operations/multiaxis/context.hpp"

namespace cusp {

Waypoint MultiaxisContext::waypoint_of(const Stance& stance, const RotaryAngles& turns, const Vec3& normal) const {
  const RotaryAngles held = rounded(turns);
  const Vec3 axis = swivel.axis_at(held), tip = tool.tip_of({stance.centre, axis});
  const Vec3 exact = swivel.holds_tip() ? tip : swivel.slides_for({tip, held});
  const double step = route.limits.resolution, depth = 0.9 * placed_depth();
  std::array<std::pair<double, Vec3>, 8> corners;
  for (int i = 0; i < 8; ++i) {
    auto& [cost, corner] = corners[i];
    for (int k = 0; k < 3; ++k) corner[k] = step * (std::floor(exact[k] / step + 1e-6) + (i >> k & 1));
    if (!route.machine.has_y) corner.y = 0;
    if (!swivel.holds_tip()) corner = swivel.tip_at(corner, held);
    const double height = dot(corner - tip, normal);
    cost = (height < -depth ? 1 : 0) + std::abs(height) + 0.2 * distance(corner, tip);
  }
  const auto cheapest = [&] {
    return std::min_element(corners.begin(), corners.end(), [](auto& a, auto& b) { return a.first < b.first; });
  };
  // In a crease, a corner that is clear of one side may be in the other.
  for (int tries = 1; normal != Vec3{} && tries < 8; ++tries) {
    if (tool.nearest({stance.centre + cheapest()->second - tip, axis}, -depth).triangle < 0) break;
    cheapest()->first = kInfinity;
  }
  return {cheapest()->second, held};
}

bool MultiaxisContext::is_near_stock(const Waypoint& from, const Waypoint& to, double gap) const {
  if (stock == nullptr) return false;
  // Each piece keeps one axis, which is so near the true one that the tool is within half the gap of its true place.
  const double lever = gap > 0 ? 2 * tool.surroundings().size : tool.cutter().radius;
  const int pieces = pieces_of(largest_turn(from.turns, to.turns), std::min(1.0, std::abs(gap) / lever / kDegree));
  Stance last = swivel.stance_at(from, tool.cutter());
  for (int i = 1; i <= pieces; ++i) {
    const Stance next = swivel.stance_at(swivel.between(from, to, 1.0 * i / pieces), tool.cutter());
    if (stock->is_near(tool.cutter(), {last.centre, next.centre, unit(last.axis + next.axis)}, gap)) return true;
    last = next;
  }
  return false;
}

bool MultiaxisContext::is_clear(const Waypoint& from, const Waypoint& to, double gap) const {
  const Cutter& cutter = tool.cutter();
  const double error = gap > 0 ? gap / 20 : stray();
  std::vector<Stance> way{swivel.stance_at(from, cutter)};
  for (const Waypoint& waypoint : swivel.divided(from, to, cutter, error))
    way.push_back(swivel.stance_at(waypoint, cutter));
  return !tool.clash_along(way, (gap > 0 ? -gap : finish.move_depth()) - error, 0.5, 2 * finish.move_depth());
}

}  // namespace cusp
