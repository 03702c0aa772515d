#include "compat/multiaxis/swivel_links.hpp"

#include <algorithm>
#include <utility>

namespace cusp {
namespace {

/// The stock is sampled only in overlapping cubes up the tool's axis, each a little wider than the tool and the gap.
bool is_near(const Rig& rig, const Cutter& tool, const Stance& stance, double gap) {
  constexpr int kCells = 24;
  const Surroundings& around = rig.tool.surroundings();
  const double top = around.size + dot(around.middle - stance.centre, stance.axis);
  const double half_side = 1.25 * (tool.radius + std::max(gap, 0.0));
  Progress progress;
  for (int i = 0; (i - 1) * half_side < top; ++i) {
    const Vec3 middle = stance.centre + i * half_side * stance.axis;
    const StockModel stock = compat::sampled_stock(rig.is_stock, middle, half_side, kCells, progress);
    if (stock.is_near(tool, {stance.centre, stance.centre, stance.axis}, gap)) return true;
  }
  return false;
}

}  // namespace

bool is_near_stock(const Rig& rig, const Waypoint& waypoint, double gap) {
  Cutter bare = rig.tool.cutter();
  const Stance stance = rig.swivel.stance_at(waypoint, bare);
  const std::vector<Collar> collars = std::exchange(bare.collars, {});
  return is_near(rig, bare, stance, gap) || std::ranges::any_of(collars, [&](const Collar& collar) {
           const Stance bottom{stance.centre + (collar.height - bare.corner()) * stance.axis, stance.axis};
           return is_near(rig, {.radius = collar.radius, .flat = collar.radius}, bottom, std::max(gap, 0.0));
         });
}

}  // namespace cusp
