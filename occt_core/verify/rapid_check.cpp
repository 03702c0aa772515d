#include "verify/rapid_check.hpp"

#include <fmt/core.h>

#include "base/errors.hpp"
#include "base/parallel.hpp"
#include "base/text.hpp"
#include "machine/rapids.hpp"

namespace cusp {
namespace {

/// All that a cutter sweeps while its tip stays level and within `spread` of a place.
Cutter widened(Cutter cutter, double spread) {
  cutter.radius += spread;
  cutter.flat += spread;
  for (Collar& collar : cutter.collars) collar.radius += spread;
  return cutter;
}

bool touches(const Task& task, const Cutter& cutter, const Vec3& tip) {
  const TriangleTree& part = task.contact.tree();
  const Vec3 centre = tip + cutter.lift();
  const double reach = cutter.corner() + task.contact.allowance();
  if (drop_core(part, tip.x, tip.y, cutter.core(), reach, centre.z).triangle >= 0) return true;
  const Guard* guard = task.contact.guard();
  return guard != nullptr && Guard(part, guard->fixtures(), cutter, 0).lowest(centre, 0) > centre.z;
}

/// Above a clear place all is clear, so only the bottom of the box counts. It is halved until each piece is proved.
std::optional<Vec3> touch_within(const Task& task, const Cutter& cutter, const Box& bottom) {
  constexpr double kFinest = 0.02;  // a fifth of the least safety gap
  const double spread = norm(bottom.size()) / 2;
  if (!touches(task, widened(cutter, spread), bottom.centre())) return std::nullopt;
  if (spread < kFinest) return bottom.centre();
  const int axis = bottom.size().x > bottom.size().y ? 0 : 1;
  Box first = bottom, second = bottom;
  first.high[axis] = second.low[axis] = bottom.centre()[axis];
  const std::optional<Vec3> touch = touch_within(task, cutter, first);
  return touch ? touch : touch_within(task, cutter, second);
}

}  // namespace

void require_rapids_clear(const Task& task, const Toolpath& toolpath, Progress& progress) {
  const auto check = [&](std::size_t i, std::vector<std::pair<Vec3, Vec3>>& found) {
    const Move& move = toolpath.moves[i];
    std::optional<Box> box = stray_box(toolpath, i);
    if (!box) return;
    box->high.z = box->low.z;
    if (const std::optional<Vec3> tip = touch_within(task, toolpath.cutter, *box)) found.emplace_back(move.to, *tip);
  };
  const auto faults = parallel_collect<std::pair<Vec3, Vec3>>(toolpath.moves.size(), 512, progress, check);
  if (faults.empty()) return;
  throw UnsafeError(fmt::format(
      "this machine's rapid moves are not straight, and the one to {} could touch the part or a fixture at {}",
      position_text(faults.front().first), position_text(faults.front().second)));
}

}  // namespace cusp
