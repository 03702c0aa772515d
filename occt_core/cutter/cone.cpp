// Where the point leads, a narrow cone's flank overhangs the normal of a slope, and a line along that normal leaves a
// ridge by its side. So the ridge's top is found along the axis, and its height is then taken along the normal. Where
// the rim leads, nothing overhangs, but the axis may run along a wall. There the normal itself is followed.
#include "cutter/cone.hpp"

namespace cusp {
namespace {

constexpr double kPrecision = 1e-6;

bool leads_by_point(const Core& cone, const Vec3& normal) {
  return distance_xy(normal, {}) <= cone.taper * normal.z + 1e-7;
}

/// How far a point must go along `way` to enter the cone. The gap is convex, so Newton's steps never pass that place.
double way_into(const Core& cone, const Vec3& point, const Vec3& way) {
  double gone = 0;
  for (int i = 0; i < 40; ++i) {
    const Vec3 at = point + gone * way;
    const double gap = cone.gap_to(at), closing = dot(cone.away_from(at), way);
    if (gap < kPrecision / 10) break;
    if (closing < 1e-9) return kInfinity;
    gone += gap / closing;
  }
  return gone;
}

}  // namespace

double cone_step(const Core& cone, double height) { return 2 * (std::min(cone.tip, height) + height / cone.taper); }

Hit thickness_under(const TriangleTree& curves, const Core& cone, const Vec3& centre, const Vec3& normal,
                    double limit) {
  if (leads_by_point(cone, normal)) {
    Hit hit = drop_core(curves, centre.x, centre.y, cone, 0, centre.z - limit / normal.z);
    hit.value = hit.triangle < 0 ? limit : (centre.z - hit.value) * normal.z;
    return hit;
  }
  // The point that the moving cone overlaps most is met sooner than the move ends, so each round shortens the move.
  Hit first{limit, {}};
  for (int round = 0; round < 40 && first.value > 0; ++round) {
    const Hit hit = nearest_to_sweep(curves, cone, centre, centre - first.value * normal, -kPrecision);
    if (hit.triangle < 0) break;
    const double met = way_into(cone, hit.point - centre, normal);
    if (met >= first.value) break;
    first = {met, hit.point, hit.triangle};
  }
  return first;
}

double thickness_under(const Vec3& point, const Core& cone, const Vec3& normal) {
  if (!leads_by_point(cone, normal)) return way_into(cone, point, normal);
  const double out = distance_xy(point, {});
  return out > cone.radius + kPrecision ? kInfinity : (cone.taper * std::max(0.0, out - cone.tip) - point.z) * normal.z;
}

double thickness_growth(const Core& cone, const Vec3& normal) {
  const double lean = distance_xy(normal, {});
  if (leads_by_point(cone, normal)) return normal.z * (cone.taper * normal.z + lean);
  // The tangents of the angles to the side above the rim, and to the flank below it.
  const double upright = std::max(0.0, normal.z);
  return std::max(upright / lean, (lean - cone.taper * upright) / (upright + cone.taper * lean));
}

}  // namespace cusp
