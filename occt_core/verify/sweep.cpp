// Seen upside down, the shank belongs to the surface point and the path is a plain curve: a query that the kernel has.
#include "verify/sweep.hpp"

#include <map>

#include "cutter/cone.hpp"
#include "cutter/curve_tree.hpp"

namespace cusp {

std::vector<Stance> stances_of(const Toolpath& toolpath) {
  const auto stance = [&](const Vec3& tip, const Vec3& axis) {
    return Stance{toolpath.frame.outward(tip + toolpath.cutter.corner() * axis), toolpath.frame.outward(axis)};
  };
  std::vector<Stance> stances{stance(toolpath.start, toolpath.start_axis)};
  for (const Move& move : toolpath.moves) stances.push_back(stance(move.to, move.axis));
  return stances;
}

Sweep::Sweep(std::vector<Polyline> paths, const Core& core, double corner) { add(std::move(paths), core, corner, {}); }

Sweep::Sweep(std::span<const Toolpath> toolpaths, double error) {
  struct Group {
    Core core;
    double corner = 0;
    Frame frame;
    std::vector<Polyline> paths;
  };
  std::map<std::array<double, 11>, Group> groups;
  std::map<std::string, std::pair<Cutter, std::vector<std::vector<Stance>>>> swivelled;
  for (const Toolpath& toolpath : toolpaths) {
    const Cutter& cutter = toolpath.cutter;
    Group own{cutter.core(), cutter.corner(), toolpath.frame, {}};
    Polyline centres;
    const bool stays_upright = cutter.is_wheel && std::all_of(toolpath.moves.begin(), toolpath.moves.end(),
                                                              [](const Move& move) { return move.axis.z > 1 - 1e-12; });
    if (!toolpath.swivels || stays_upright) {
      for (Vec3& tip : centres = flatten(toolpath, error)) tip += cutter.lift();
    } else if (cutter.is_ball()) {
      // A shank that swivels is kept off the part, so the ball alone finishes it.
      own.core.is_bare = true;
      own.frame = {};
      for (const Stance& stance : stances_of(toolpath)) centres.push_back(stance.centre);
    } else {
      auto& [shape, ways] = swivelled[cutter_text(cutter)];
      shape = cutter;
      ways.push_back(stances_of(toolpath));
      continue;
    }
    const auto& [x, y, z] = own.frame;
    const std::array<double, 11> key{own.core.radius,
                                     own.core.taper,
                                     own.core.tip,
                                     own.core.is_bare ? 1.0 : 0.0,
                                     own.corner,
                                     x.x,
                                     x.y,
                                     x.z,
                                     z.x,
                                     z.y,
                                     z.z};
    groups.try_emplace(key, own).first->second.paths.push_back(std::move(centres));
  }
  for (auto& [key, group] : groups) add(std::move(group.paths), group.core, group.corner, group.frame);
  for (const auto& [name, swept] : swivelled) swivelled_.emplace_back(swept.first, swept.second);
}

void Sweep::add(std::vector<Polyline> paths, const Core& core, double corner, Frame frame) {
  for (Polyline& path : paths) {
    for (Vec3& point : path) point.z = -point.z;
  }
  frame.z = -frame.z;
  tracks_.push_back({core, corner, frame, curve_tree(paths)});
}

Sweep::Nearness Sweep::nearest(const Vec3& point, double limit) const { return measure(point, nullptr, limit); }

Sweep::Nearness Sweep::nearest(const Vec3& point, const Vec3& normal, double limit) const {
  return measure(point, &normal, limit);
}

Sweep::Nearness Sweep::measure(const Vec3& point, const Vec3* normal, double limit) const {
  Nearness best{limit};
  for (const auto& [core, corner, frame, tree] : tracks_) {
    if (core.radius + corner + best.left <= 0) continue;
    const Vec3 seen = frame.inward(point);
    const Hit hit = nearest_to_core(tree, core, seen, corner + best.left);
    if (hit.triangle < 0) continue;
    if (normal != nullptr && core.taper > 0) {
      const Vec3 facing = -frame.inward(*normal);
      const Hit under = hit.value > 0 ? thickness_under(tree, core, seen, facing, best.left) : hit;
      if (under.triangle < 0) continue;
      best = {.left = std::max(hit.value, under.value),
              .segment = under.triangle,
              .growth = thickness_growth(core, facing)};
      continue;
    }
    const Vec3 on_core = seen - hit.value * core.away_from(hit.point - seen);
    best = {hit.value - corner, hit.triangle, frame.outward(on_core), corner};
  }
  for (const SweptStances& swept : swivelled_) {
    if (normal == nullptr || swept.core().taper == 0) {
      best.left = swept.left_on(point, best.left);
    } else if (const double left = swept.thickness_on(point, *normal, best.left); left < best.left) {
      best = {.left = left, .growth = std::max(swept.core().taper, 1 / swept.core().taper)};
    }
  }
  return best;
}

}  // namespace cusp
