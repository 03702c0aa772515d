// Seen upside down, the shank belongs to the surface point and the path is a plain curve: a query that the kernel has.
#include "simulation/sweep.hpp"

#include <map>

#include "cutter/curve_tree.hpp"

namespace cusp {

Sweep::Sweep(std::vector<Polyline> paths, const Core& core, double corner) { add(std::move(paths), core, corner); }

Sweep::Sweep(std::span<const Toolpath> toolpaths, double error) {
  std::map<std::array<double, 4>, std::vector<Polyline>> paths;
  for (const Toolpath& toolpath : toolpaths) {
    const Cutter& cutter = toolpath.cutter;
    for (Vec3& tip : paths[{cutter.core().radius, cutter.taper, cutter.core().tip, cutter.corner()}].emplace_back(
             flatten(toolpath, error)))
      tip += cutter.lift();
  }
  for (auto& [shape, centres] : paths) add(std::move(centres), {shape[0], shape[1], shape[2]}, shape[3]);
}

void Sweep::add(std::vector<Polyline> paths, const Core& core, double corner) {
  for (Polyline& path : paths) {
    for (Vec3& point : path) point.z = -point.z;
  }
  tracks_.push_back({core, corner, curve_tree(paths)});
}

Hit Sweep::nearest(const Vec3& point, double limit) const {
  Hit best{limit, point};
  for (const auto& [core, corner, tree] : tracks_) {
    if (core.radius + corner + best.value <= 0) continue;
    const Hit hit = nearest_to_core(tree, core, {point.x, point.y, -point.z}, corner + best.value);
    if (hit.triangle >= 0) best = {hit.value - corner, point, hit.triangle};
  }
  return best;
}

}  // namespace cusp
