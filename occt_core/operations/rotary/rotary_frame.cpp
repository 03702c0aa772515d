#include "operations/rotary/rotary_frame.hpp"

#include <fmt/core.h>

#include "base/errors.hpp"
#include "base/text.hpp"

namespace cusp {

Interval RotaryFrame::heights_of(const Mesh& mesh) const {
  Interval heights{kInfinity, -kInfinity};
  for (const Vec3& point : mesh.points)
    heights = {std::min(heights.low, dot(point, along)), std::max(heights.high, dot(point, along))};
  return heights;
}

Hit RotaryFrame::drop(const TriangleTree& tree, double degrees, double height, double ball) const {
  const Frame frame = frame_at(degrees);
  const Vec3 axis = frame.inward(pivot);
  Hit hit = drop_ball({tree, frame}, axis.x, height, ball, axis.z);
  return {hit.value - axis.z, frame.outward(hit.point), hit.triangle};
}

RotaryFrame rotary_frame_of(const Machine& machine, const Mounting& mounting, const Cutter& cutter) {
  const Swivel swivel(machine, mounting);
  const std::string title = excerpt(machine.title);
  if (swivel.table_axes() == 0)
    throw InputError(
        fmt::format("the {} has no rotary axis that turns the part; `cuspcam machines` lists those that have", title));
  if (!cutter.is_ball() && !cutter.is_wheel)
    throw InputError(fmt::format("rotary work takes a ball or a wheel, not {}", cutter_text(cutter)));
  const Axis& axis = swivel.rotaries()[0];
  RotaryFrame rotary{across(mounting.pivot, axis.direction), axis.direction, pole_of(0), {}};
  const double parallel = std::abs(dot(machine.spindle, axis.direction));
  if (cutter.is_wheel) {
    if (parallel < 1 - 1e-9)
      throw InputError(
          fmt::format("a wheel's axis must be parallel to {}, and the spindle of the {} is not", axis.name, title));
    return rotary;
  }
  if (parallel > 1e-9) {
    const std::vector<RotaryAngles> turns =
        machine.has_y ? swivel.turns_for(frame_along(axis.direction).x, {}) : std::vector<RotaryAngles>{};
    if (turns.empty())
      throw InputError(
          fmt::format("a ball must point at the axis of {}, and the {} cannot hold it so", axis.name, title));
    rotary.rest = rounded(RotaryAngles{0, turns[0][1]});
  }
  rotary.spoke = unit(across(swivel.axis_at(rotary.rest), rotary.along));
  return rotary;
}

}  // namespace cusp
