#include "verify/approach.hpp"

#include <unordered_set>

#include "base/point_grid.hpp"

namespace cusp {
namespace {

double margin_for(bool generous) { return generous ? 0.045 : 0.07; }

}  // namespace

Approach::Approach(const PosedTool& tool, const std::vector<Vec3>& axes, const Interval& contact, double depth)
    : tool_(tool), depth_(depth) {
  std::unordered_set<std::uint64_t> seen;
  for (const Vec3& axis : axes) {
    if (seen.insert(key_of(cube_of(axis + Vec3{3e-4, 3e-4, 3e-4}, 1e-3))).second) axes_.push_back(axis);
  }
  // The last is tried first, and the way is most often open from above.
  std::stable_sort(axes_.begin(), axes_.end(), [](const Vec3& a, const Vec3& b) { return a.z < b.z; });
  for (const int generous : {0, 1}) {
    const double spare = generous == 1 ? 1 : 2.5;
    uprights_[generous] = {std::cos((contact.high - spare) * kDegree),
                           contact.low > 0 ? std::cos((contact.low + spare) * kDegree) : 2};
  }
}

PosedTool::Room Approach::room_along(const Vec3& axis, const Vec3& point, const Vec3& normal, bool generous) const {
  return tool_.room_at(tool_.touching(point, normal, axis), (generous ? 1.3 : 1) * depth_,
                       {margin_for(generous), margin_for(generous)});
}

bool Approach::reaches_along(const Vec3& axis, const Vec3& point, const Vec3& normal, bool generous) const {
  return suits(dot(axis, normal), generous) && room_along(axis, point, normal, generous).margin >= 0;
}

bool Approach::reaches(const Vec3& point, const Vec3& normal, bool generous) const {
  // Points that are asked in turn mostly share a few axes. The order of trials does not change the answer.
  thread_local std::array<std::size_t, 4> recent{};
  for (auto tried = recent.begin(); tried != recent.end(); ++tried) {
    if (*tried >= axes_.size() || !reaches_along(axes_[*tried], point, normal, generous)) continue;
    std::rotate(recent.begin(), tried, tried + 1);
    return true;
  }
  std::vector<std::size_t> open;
  for (std::size_t i = 0; i < axes_.size(); ++i) {
    if (suits(dot(axes_[i], normal), generous)) open.push_back(i);
  }
  while (!open.empty()) {
    const std::size_t tried = open.back();
    open.pop_back();
    const PosedTool::Room room = room_along(axes_[tried], point, normal, generous);
    if (room.margin >= 0) {
      recent = {tried, recent[0], recent[1], recent[2]};
      return true;
    }
    if (!room.obstacle) continue;
    const Vec3 obstacle = *room.obstacle;
    std::erase_if(open, [&](std::size_t other) {
      return tool_.is_blocked_by(obstacle, tool_.touching(point, normal, axes_[other]), (generous ? 1.3 : 1) * depth_,
                                 margin_for(generous));
    });
  }
  return false;
}

Tilting tilting_of(const Approach& approach, const FaceSides& sides) {
  const Cutter& cutter = approach.tool().cutter();
  return {[&sides](int triangle) { return sides.outward(triangle); },
          [&approach](const Vec3& point, const Vec3& normal, bool generous) {
            return approach.reaches(point, normal, generous);
          },
          std::max(cutter.corner(), cutter.radius / 8), cutter.is_ball()};
}

Task tilting_task(const Task& upright, const Tilting& tilting, double radius) {
  const ContactModel& contact = upright.contact;
  return {upright.part,
          ContactModel(contact.tree(), {.radius = radius}, contact.allowance(), contact.floor()).bare(),
          upright.region.with_overhangs(),
          upright.finish,
          upright.left_before,
          &tilting};
}

}  // namespace cusp
