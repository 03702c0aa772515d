#include "cutter/posed_tool.hpp"

namespace cusp {

PosedTool::PosedTool(Cutter cutter, const Surroundings& surroundings)
    : cutter_(std::move(cutter)), around_(surroundings) {
  const double reach = cutter_.corner() + around_.allowance;
  // The shank is judged apart from the cutter, from one radius up, where it no longer has reason to touch.
  if (!cutter_.is_wheel)
    bodies_.push_back({around_.part, cutter_.core(), cutter_.radius, reach, cutter_.radius, Clash::kPart});
  // Rotary axes lag behind the slides, which swings the shank about the cutter. This leaves room for about 0.1°.
  for (int rise = 6; around_.sways && rise < 2 * around_.size; rise *= 3) {
    const double lever = 0.75 * rise;
    if (lever > cutter_.radius)
      bodies_.push_back({around_.part, cutter_.core(), 1.0 * rise, reach, lever, Clash::kPart});
  }
  const bool has_fixtures = around_.fixtures != nullptr && !around_.fixtures->nodes().empty();
  std::vector<Collar> collars = cutter_.collars;
  collars.insert(collars.end(), around_.spindle.begin(), around_.spindle.end());
  for (const Collar& collar : collars) {
    const double rise = collar.height - cutter_.corner(), lever = collar.height / 3;
    bodies_.push_back({around_.part, {collar.radius}, rise, 0, lever, Clash::kHolder});
    if (has_fixtures) bodies_.push_back({around_.fixtures, {collar.radius}, rise, 0, lever, Clash::kFixture});
    if (around_.stock != nullptr)
      bodies_.push_back({around_.stock, {collar.radius}, rise, around_.stock_spacing, lever, Clash::kHolder});
  }
  if (has_fixtures)
    bodies_.push_back({around_.fixtures, cutter_.core(), 0, cutter_.corner(), cutter_.corner(), Clash::kFixture});
  bodies_.push_back({around_.part, cutter_.core(), 0, reach, 0, Clash::kPart});
}

Vec3 PosedTool::offset_for(const Vec3& normal, const Vec3& axis) const {
  if (cutter_.is_ball()) return cutter_.radius * normal;
  const Frame frame = frame_along(axis);
  return cutter_.corner() * normal - frame.outward(cutter_.core().support(frame.inward(normal)));
}

Hit PosedTool::nearest_to(const Body& body, const Stance& stance, double limit, double enough) const {
  const Frame frame = frame_along(stance.axis);
  Hit hit = nearest_to_core({*body.tree, frame}, body.core, frame.inward(stance.centre) + body.rise * kUp,
                            body.reach + limit, body.reach + enough);
  hit.point = frame.outward(hit.point);
  hit.value -= body.reach;
  return hit;
}

Hit PosedTool::nearest(const Stance& stance, double limit) const {
  return nearest_to(bodies_.back(), stance, limit, -kInfinity);
}

double PosedTool::least_for(const Body& body, double depth, double margin) const {
  return body.lever == 0 ? -depth : (body.clash == Clash::kPart ? 0 : around_.gap) + margin * body.lever;
}

bool PosedTool::is_above_floor(const Stance& stance, double depth, double gap) const {
  const double height = dot(stance.centre, around_.up), upright = dot(stance.axis, around_.up);
  const double lean = std::sqrt(std::max(0.0, 1 - square(upright)));
  if (upright < -1e-4 && around_.floor > -kInfinity) return false;
  const Core core = cutter_.core();
  const double rim = std::min(-core.tip * lean, core.taper * core.slant() * upright - core.radius * lean);
  if (height + rim - cutter_.corner() < around_.floor - depth) return false;
  const auto lowest = [&](const Collar& collar) {
    return height + (collar.height - cutter_.corner()) * upright - collar.radius * lean;
  };
  const auto clears_platter = [&](const Collar& collar) {
    const auto& [middle, radius, thickness] = around_.platter;
    const Vec3 base = stance.centre + (collar.height - cutter_.corner()) * stance.axis;
    const bool is_beyond = distance_xy(base, middle) - collar.radius * upright > radius + gap;
    return lowest(collar) >= middle.z - (is_beyond ? thickness : 0) + gap;
  };
  return std::all_of(cutter_.collars.begin(), cutter_.collars.end(),
                     [&](const Collar& collar) { return lowest(collar) >= around_.table + gap; }) &&
         std::all_of(around_.spindle.begin(), around_.spindle.end(), clears_platter);
}

PosedTool::Room PosedTool::room_at(const Stance& stance, double depth, const Interval& margins) const {
  if (!is_above_floor(stance, depth, around_.gap)) return {};
  double margin = margins.high;
  for (const Body& body : bodies_) {
    const double least = least_for(body, depth, margins.low);
    const Hit hit = nearest_to(body, stance, least_for(body, depth, margin), least);
    if (hit.triangle < 0) continue;
    if (hit.value < least || body.lever == 0)
      return {-1, body.tree == around_.part ? std::optional(hit.point) : std::nullopt};
    margin = (hit.value - least_for(body, depth, 0)) / body.lever;
  }
  return {margin, {}};
}

bool PosedTool::is_blocked_by(const Vec3& point, const Stance& stance, double depth, double margin) const {
  const Vec3 offset = point - stance.centre;
  const double up = dot(offset, stance.axis), squared = dot(offset, offset) - square(up);
  if (cutter_.collars.empty() && squared > square((1 + margin) * cutter_.radius + around_.allowance)) return false;
  const double out = std::sqrt(std::max(0.0, squared));
  return std::any_of(bodies_.begin(), bodies_.end(), [&](const Body& body) {
    const double least = body.reach + least_for(body, depth, margin);
    return body.tree == around_.part && out < body.core.radius + least &&
           body.core.gap_to({out, 0, up - body.rise}) < least - 1e-6;
  });
}

bool PosedTool::stays_off(const Body& body, std::span<const Stance> way, double least) const {
  // No point of the core that matters is further than this from the centre.
  const double lever = body.core.radius + (body.lever == 0 ? cutter_.radius
                                                           : distance(way[0].centre, around_.middle) + around_.size +
                                                                 distance(way[0].centre, way.back().centre));
  const double needed = body.reach + least + (body.lever == 0 || way[0].axis == way.back().axis ? 0 : lever * kStray);
  const auto travel = [&](const Stance& a, const Stance& b) {
    return distance(a.centre, b.centre) + lever * distance(a.axis, b.axis);
  };
  const auto apart = [&](const Stance& stance, double ahead) {
    const double limit = std::hypot(needed, ahead / 2) + 0.1 * ahead;
    return body.reach + nearest_to(body, stance, limit - body.reach, needed - body.reach).value;
  };
  // Each point of the core runs nearly along a chord. One of length l, whose ends are both d from the mesh, comes no
  // nearer than √(d² − l²/4).
  const auto holds = [&](const auto& self, const Stance& a, double from_a, const Stance& b, double from_b) -> bool {
    const double nearer = std::min(from_a, from_b), length = travel(a, b);
    const double sag = lever * square(distance(a.axis, b.axis)) / 6;
    if (nearer > needed && square(nearer) - square(length / 2) >= square(needed + sag)) return true;
    if (nearer <= needed || length < 2e-3) return false;
    const Stance middle = between(a, b, 0.5);
    const double from_middle = apart(middle, length / 2);
    return self(self, a, from_a, middle, from_middle) && self(self, middle, from_middle, b, from_b);
  };
  const auto step_at = [&](std::size_t i) {
    return std::max(
        {i > 0 ? travel(way[i - 1], way[i]) : 0, i + 1 < way.size() ? travel(way[i], way[i + 1]) : 0, 1e-3});
  };
  double last = apart(way[0], step_at(0));
  for (std::size_t i = 1; i < way.size(); ++i) {
    const double next = apart(way[i], step_at(i));
    if (!holds(holds, way[i - 1], last, way[i], next)) return false;
    last = next;
  }
  return last > needed;
}

std::optional<Clash> PosedTool::clash_along(std::span<const Stance> way, double depth, double share,
                                            double sunk) const {
  constexpr double kShankGap = 0.012;  // of the radius
  for (const Stance& stance : way) {
    if (!is_above_floor(stance, sunk, share * around_.gap)) return Clash::kFloor;
  }
  for (const Body& body : bodies_) {
    const double least =
        body.clash == Clash::kPart ? kShankGap * share * body.lever - depth : std::max(share * around_.gap, -depth);
    if (!stays_off(body, way, least)) return body.clash;
  }
  return std::nullopt;
}

std::optional<Clash> PosedTool::collision_at(const Stance& stance) const {
  for (const Body& body : bodies_) {
    if (body.clash != Clash::kPart && nearest_to(body, stance, 0, 0).triangle >= 0) return body.clash;
  }
  return is_above_floor(stance, kInfinity, 0) ? std::nullopt : std::optional(Clash::kFloor);
}

}  // namespace cusp
