#include "toolpath/dividing.hpp"

namespace cusp {

std::optional<Vec3> round_point_on(const Span& span, double t, double reach, double resolution, double error) {
  // A controller may take a very short arc for a whole circle.
  const double length = span.length(), shortest = 100 * resolution / length;
  for (int k = 0; k * resolution < 2 * reach; ++k) {
    const double share = t + (k % 2 == 0 ? 0.5 : -0.5) * k * resolution / length;
    if (share < shortest || share > 1 - shortest) continue;
    const Vec3 exact = span.at(share);
    Vec3 point;
    for (int axis = 0; axis < 3; ++axis) point[axis] = resolution * std::round(exact[axis] / resolution);
    if (norm(across(point - exact, span.tangent(share))) <= error) return point;
  }
  return std::nullopt;
}

std::pair<Move, Move> divided(const Vec3& from, const Move& move, const Vec3& point) {
  Move first = move, second = move;
  first.to = point;
  second.opens_pass = false;
  if (move.arc) {
    Arc arc = *move.arc;
    const double sweep = arc.sweep * Span(from, move.to, arc).share_at(point);
    first.arc = Arc{arc.axis, arc.centre, sweep};
    arc.centre[arc.axis] = point[arc.axis];
    second.arc = Arc{arc.axis, arc.centre, arc.sweep - sweep};
  }
  return {first, second};
}

}  // namespace cusp
