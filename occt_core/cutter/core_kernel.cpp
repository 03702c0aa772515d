// Queries for flat, bull-nose and cone cutters, and wheels. Faces have closed forms. Along a side, the score is convex,
// so the side is halved towards its best point until the tangent there shows that nothing better is left.
#include "cutter/kernel.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "cutter/core_kernel.cpp"
#include <hwy/foreach_target.h>

#include "cutter/lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace cusp {
namespace HWY_NAMESPACE {
namespace {

constexpr double kPrecision = 1e-7;

/// A value in the plane through the axis, and its rates outward and upward.
struct Graded {
  V value, outward, upward;
};

HWY_INLINE V plan_length(const V3& v) { return hn::Sqrt(hn::Max(dot_xy(v, v), all(kTiny))); }
HWY_INLINE V3 scaled(V k, const V3& v) { return {k * v.x, k * v.y, k * v.z}; }
HWY_INLINE V3 upturned(const V3& v) { return scaled(hn::CopySign(all(1.0), v.z), v); }

/// Offers the least of `score` between the shares `low` and `high` of a side, in the lanes that are `open`. It need not
/// be exact where it is over `to_beat`. The point offered is `anchor` plus that share of `way`.
template <class Score>
HWY_INLINE void search_side(Best& best, double to_beat, const Score& score, const V3& from, const V3& side, Mask open,
                            V low, V high, const V3& anchor, const V3& way) {
  V width = (high - low) * all(0.5), t = low + width;
  for (int i = 0; i < 44 && !hn::AllFalse(Tag(), open); ++i) {
    const V3 point = along(from, t, side);
    const V out = plan_length(point);
    const Graded at = score(out, point.z);
    offer(best, open, at.value, along(anchor, t, way));
    const V slope = hn::MulAdd(at.outward, dot_xy(point, side) / out, at.upward * side.z);
    const V hope = hn::NegMulAdd(hn::Abs(slope), width, at.value) + all(kPrecision);
    open = hn::And(open, hope < hn::Min(hn::MinOfLanes(Tag(), best.score), all(to_beat)));
    width = width * all(0.5);
    t = t - hn::CopySign(width, slope);
  }
}

/// Leaves of curves hold segments, whose second and third corners are the same.
HWY_INLINE bool are_segments(const V3& b, const V3& c) {
  return hn::AllTrue(Tag(), hn::And(hn::And(b.x == c.x, b.y == c.y), b.z == c.z));
}

struct Shape {
  Core core;
  double cosine = 1 / std::sqrt(1 + square(core.taper)), sine = core.taper * cosine;

  /// How far the core reaches against `direction`, which does not point down.
  HWY_INLINE V extent(const V3& direction) const {
    const V lean = plan_length(direction);
    return all(core.tip) * lean + all(core.slant()) * positive(hn::NegMulAdd(all(core.taper), direction.z, lean));
  }
  /// Whether the rim meets a plane before the point does.
  HWY_INLINE Mask leads_by_rim(const V3& normal) const {
    return plan_length(normal) > hn::MulAdd(all(core.taper), normal.z, all(1e-12));
  }

  /// The signed distance from the core.
  HWY_INLINE Graded operator()(V from_axis, V z) const {
    const V out = positive(from_axis - all(core.tip));
    const V below = out * all(sine) - z * all(cosine), run = out * all(cosine) + z * all(sine);
    const V past = run - hn::Min(positive(run), all(core.slant() / cosine)), beside = out - all(core.slant());
    const V gap = hn::Sqrt(hn::Max(hn::MulAdd(below, below, past * past), all(kTiny))), share = all(1.0) / gap;
    const Mask under = hn::And(z<all(core.taper * core.slant()), below> all(0.0)), side = beside > below;
    const V outward = hn::IfThenElse(under, (below * all(sine) + past * all(cosine)) * share,
                                     hn::IfThenElse(side, all(1.0), all(sine)));
    return {hn::IfThenElse(under, gap, hn::Max(beside, below)), hn::IfThenElseZero(out > all(0.0), outward),
            hn::IfThenElse(under, (past * all(sine) - below * all(cosine)) * share,
                           hn::IfThenZeroElse(side, all(-cosine)))};
  }
};

/// Scores are minus the height of the centre.
struct CoreDrop {
  using Boxes = Node;
  Vec3 origin;  // z is 0
  Shape shape;
  double reach;

  /// The height of the underside above the centre, less z.
  HWY_INLINE Graded operator()(V from_axis, V z) const {
    const V out = positive(from_axis - all(shape.core.tip));
    const V straight = out - all(reach * shape.sine);
    const V round = hn::Min(out, all(reach * shape.sine)) + positive(straight - all(shape.core.slant()));
    const V drop = hn::Sqrt(hn::Max(all(reach * reach) - round * round, all(kTiny)));
    const V rise = all(shape.core.taper) * hn::Min(positive(straight), all(shape.core.slant()));
    return {rise - drop - z, round / drop, all(-1.0)};
  }

  /// The cutter cannot rest higher than on a plane with this unit normal that has the box behind it.
  HWY_INLINE V rest_on_plane(const Node& node, std::size_t i, const V3& normal) const {
    return (beyond_box(node, i, all(origin), normal) - all(reach) - shape.extent(normal)) /
           hn::Max(normal.z, all(kTiny));
  }

  HWY_INLINE V bound(const Node& node, std::size_t i, const Hit& /*best*/) const {
    const double radius = shape.core.radius + reach;
    const V apart = hn::Sqrt(squared_plan_distance(node, i, all(origin)));
    // The planes tried are the box's own, and the cutter's tangent over the box.
    const V3 inward = minus(all(origin), load(node.centre, i));
    const V out = plan_length(inward), slope = (*this)(hn::Min(out, all(radius - 0.002 * reach)), all(0.0)).outward;
    const V upright = all(1.0) / hn::Sqrt(hn::MulAdd(slope, slope, all(1.0))), lean = slope * upright / out;
    const V planes = hn::Max(rest_on_plane(node, i, upturned(load(node.axes[0], i))),
                             rest_on_plane(node, i, {lean * inward.x, lean * inward.y, upright}));
    return hn::IfThenElse(apart <= all(radius),
                          hn::Max((*this)(apart, load(node.top, i)).value, planes) + all(kPrecision), all(kNever));
  }

  HWY_INLINE void touch_side(Best& best, double to_beat, const V3& from, const V3& to) const {
    const V squared_radius = all(square(shape.core.radius + reach));
    offer(best, dot_xy(from, from) <= squared_radius, (*this)(plan_length(from), from.z).value, from);
    // Only the part of the side that is under the cutter.
    const V3 side = minus(to, from);
    const V run = hn::Max(dot_xy(side, side), all(kTiny)), off = cross_z(from, side);
    const V half = hn::Sqrt(positive(squared_radius * run - off * off)) / run,
            middle = hn::Neg(dot_xy(from, side)) / run;
    const V low = fraction(middle - half), high = fraction(middle + half);
    search_side(best, to_beat, *this, from, side, hn::And(high > low, run > all(1e-24)), low, high, from, side);
  }

  HWY_INLINE Best touch(const V3& a, const V3& b, const V3& c, const V3& normal, double to_beat) const {
    Best best = no_contact();
    const V rim = hn::IfThenElseZero(shape.leads_by_rim(normal), all(shape.core.slant()));
    const V uphill = hn::Neg(all(reach) + (rim + all(shape.core.tip)) / plan_length(normal));
    V3 point{uphill * normal.x, uphill * normal.y, all(0.0)};
    const Mask inside = lift_to_face(point, a, b, c, normal);
    offer(best, inside, rim * all(shape.core.taper) - hn::MulAdd(all(reach), normal.z, point.z), point);
    touch_side(best, to_beat, a, b);
    touch_side(best, to_beat, b, c);
    touch_side(best, to_beat, c, a);
    return best;
  }
};

/// Scores are signed gaps. A core that moves meets a triangle as a core at rest meets the prism that the triangle
/// sweeps the other way.
template <bool kMoves>
struct CoreGap {
  using Boxes = Node;
  Vec3 origin;
  Shape shape;
  Vec3 travel = {};

  HWY_INLINE V beyond_plane(const Node& node, std::size_t i, const V3& normal) const {
    const V gap = beyond_box(node, i, all(origin), normal) - shape.extent(normal);
    return kMoves ? gap + hn::Min(dot(normal, all(travel)), all(0.0)) : gap;
  }

  HWY_INLINE V bound(const Node& node, std::size_t i, const Hit& /*best*/) const {
    V3 centre = minus(load(node.centre, i), all(origin));
    if constexpr (kMoves) {
      centre = along(centre, hn::Neg(fraction(dot(centre, all(travel)) / all(cusp::dot(travel, travel) + kTiny))),
                     all(travel));
    }
    const V out = plan_length(centre);
    const Graded at = shape(out, centre.z);
    const V lean = hn::Neg(at.outward) / out;
    const V planes = hn::Max(beyond_plane(node, i, upturned(load(node.axes[0], i))),
                             beyond_plane(node, i, {lean * centre.x, lean * centre.y, positive(hn::Neg(at.upward))}));
    const V apart =
        hn::Sqrt(squared_plan_distance(node, i, all(origin + travel / 2))) - all(distance_xy(travel, {}) / 2);
    const V upright = shape(positive(apart), load(node.top, i) - all(origin.z + std::min(travel.z, 0.0))).value;
    return hn::Max(planes, upright) + all(kPrecision);
  }

  /// The plane of `corner`, `u` and `v`, as a triangle or as a parallelogram whose side `v` is the travel.
  template <bool kSwept>
  HWY_INLINE void touch_face(Best& best, const V3& corner, const V3& u, const V3& v, const V3& shift) const {
    const V3 area = cross(u, v);
    const V size = hn::Max(dot(area, area), all(kTiny));
    const Mask is_face = size > all(1e-16) * (dot(u, u) * dot(v, v) + all(1e-12));
    const V3 normal = upturned(scaled(all(1.0) / hn::Sqrt(size), area));
    const auto offer_at = [&](Mask valid, V score, const V3& point) HWY_ATTR {
      const V3 offset = minus(point, corner);
      const V s = dot(cross(offset, v), area) / size, t = dot(cross(u, offset), area) / size;
      const Mask inside = hn::And(hn::Min(s, t) >= all(0.0), (kSwept ? hn::Max(s, t) : s + t) <= all(1.0));
      offer(best, hn::And(hn::And(is_face, valid), inside), score,
            along(kSwept ? along(corner, s, u) : point, all(1.0), shift));
    };
    const Mask by_rim = shape.leads_by_rim(normal);
    const V lean = plan_length(normal), level = dot(normal, corner), gap = hn::Neg(level + shape.extent(normal));
    // In a cut, the depth is that by which the core must shrink all round for its rim to leave the plane.
    const V rate = hn::MulAdd(all(1 / shape.cosine - shape.core.taper), normal.z, lean);
    const V depth =
        positive(hn::Neg(gap)) / hn::Max(hn::IfThenElse(by_rim, rate, normal.z / all(shape.cosine)), all(kTiny));
    const V rim = hn::IfThenElseZero(by_rim, all(shape.core.slant()) - depth);
    const V uphill = hn::Neg(rim + all(shape.core.tip)) / lean;
    const V3 leading{uphill * normal.x, uphill * normal.y,
                     hn::MulAdd(rim, all(shape.core.taper), depth / all(shape.cosine))};
    offer_at(rim + all(shape.core.tip) >= all(0.0), positive(gap) - hn::Min(depth, all(shape.core.slant())),
             along(leading, hn::Neg(positive(gap)), normal));
    const Mask pierced = hn::And(level > all(0.0), normal.z > all(1e-9));
    if (hn::AllFalse(Tag(), pierced)) return;
    const V height = level / hn::Max(normal.z, all(1e-9));
    offer_at(pierced, shape(all(0.0), height).value, {all(0.0), all(0.0), height});
  }

  HWY_INLINE void touch_side(Best& best, double to_beat, const V3& from, const V3& side, const V3& anchor,
                             const V3& way) const {
    search_side(best, to_beat, shape, from, side, hn::FirstN(Tag(), TriangleTree::kWidth), all(0.0), all(1.0), anchor,
                way);
  }

  HWY_INLINE Best touch(const V3& a, const V3& b, const V3& c, const V3& /*normal*/, double to_beat) const {
    Best best = no_contact();
    const std::array<V3, 3> corners{a, b, c};
    const V3 none = all(Vec3{}), back = all(-travel);
    const int sides = are_segments(b, c) ? 1 : 3;
    for (int i = 0; i < std::max(2, sides); ++i) {
      offer(best, hn::FirstN(Tag(), TriangleTree::kWidth), shape(plan_length(corners[i]), corners[i].z).value,
            corners[i]);
    }
    if (sides == 3) {
      touch_face<false>(best, a, minus(b, a), minus(c, a), none);
      if constexpr (kMoves) touch_face<false>(best, minus(a, all(travel)), minus(b, a), minus(c, a), all(travel));
    }
    for (int i = 0; i < sides; ++i) {
      const V3 side = minus(corners[(i + 1) % 3], corners[i]);
      if constexpr (kMoves) touch_face<true>(best, corners[i], side, back, none);
      touch_side(best, to_beat, corners[i], side, corners[i], side);
      if constexpr (kMoves) touch_side(best, to_beat, minus(corners[i], all(travel)), side, corners[i], side);
    }
    for (int i = 0; kMoves && i < 3; ++i) touch_side(best, to_beat, corners[i], back, corners[i], none);
    return best;
  }
};

/// Scores are distances from a level disc, which is the core of a grinding wheel.
struct DiscGap {
  using Boxes = Node;
  Vec3 origin;
  double radius;

  HWY_INLINE Graded operator()(V from_axis, V z) const {
    const V out = positive(from_axis - all(radius));
    const V gap = hn::Sqrt(hn::Max(hn::MulAdd(out, out, z * z), all(kTiny)));
    return {gap, out / gap, z / gap};
  }

  HWY_INLINE V bound(const Node& node, std::size_t i, const Hit& /*best*/) const {
    const auto beyond = [&](const V3& normal) HWY_ATTR {
      return beyond_box(node, i, all(origin), normal) - all(radius) * plan_length(normal);
    };
    const V3 centre = minus(load(node.centre, i), all(origin)), thin = load(node.axes[0], i);
    const V out = plan_length(centre);
    const Graded at = (*this)(out, centre.z);
    const V lean = hn::Neg(at.outward) / out;
    return hn::Max(beyond(scaled(hn::CopySign(all(1.0), hn::Neg(dot(centre, thin))), thin)),
                   beyond({lean * centre.x, lean * centre.y, hn::Neg(at.upward)})) +
           all(kPrecision);
  }

  HWY_INLINE Best touch(const V3& a, const V3& b, const V3& c, const V3& normal, double to_beat) const {
    Best best = no_contact();
    const Mask every = hn::FirstN(Tag(), TriangleTree::kWidth);
    // The rim's nearest point to the plane, or where the plane crosses the disc nearest its middle.
    const V level = dot(a, normal), lean = plan_length(normal), gap = positive(hn::Abs(level) - all(radius) * lean);
    const V out = hn::CopySign(hn::Min(hn::Abs(level) / lean, all(radius)), level) / lean;
    const V3 point = along({out * normal.x, out * normal.y, all(0.0)}, hn::CopySign(gap, level), normal);
    V inside = all(kNever);
    const std::array<V3, 3> corners{a, b, c};
    for (int i = 0; i < 3; ++i) {
      inside = hn::Min(inside, dot(cross(minus(corners[i], point), minus(corners[(i + 1) % 3], point)), normal));
      offer(best, every, (*this)(plan_length(corners[i]), corners[i].z).value, corners[i]);
    }
    offer(best, inside > all(0.0), gap, point);
    // No side is nearer than its triangle's plane.
    const Mask open = gap < hn::Min(hn::MinOfLanes(Tag(), best.score), all(to_beat));
    for (int i = 0, sides = are_segments(b, c) ? 1 : 3; i < sides; ++i) {
      const V3 side = minus(corners[(i + 1) % 3], corners[i]);
      search_side(best, to_beat, *this, corners[i], side, open, all(0.0), all(1.0), corners[i], side);
    }
    return best;
  }
};

}  // namespace

Hit drop_core_for_target(const TreeView& tree, double x, double y, const Core& core, double reach, double lowest) {
  return drop(tree, CoreDrop{{x, y, 0}, {core}, std::max(reach, 1e-6)}, lowest);
}

Hit nearest_to_core_for_target(const TreeView& tree, const Core& core, const Vec3& centre, double limit,
                               double enough) {
  if (core.is_bare) return search(tree, DiscGap{centre, core.radius}, std::min(limit, kNever), enough);
  return search(tree, CoreGap<false>{centre, {core}}, std::min(limit, kNever), enough);
}

Hit nearest_to_sweep_for_target(const TreeView& tree, const Core& core, const Vec3& from, const Vec3& to, double limit,
                                double enough) {
  return search(tree, CoreGap<true>{from, {core}, to - from}, std::min(limit, kNever), enough);
}

}  // namespace HWY_NAMESPACE
}  // namespace cusp
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cusp {

HWY_EXPORT(drop_core_for_target);
HWY_EXPORT(nearest_to_core_for_target);
HWY_EXPORT(nearest_to_sweep_for_target);

Hit drop_core(const TreeView& tree, double x, double y, const Core& core, double reach, double lowest) {
  if (core.radius == 0) return drop_ball(tree, x, y, reach, lowest);
  if (core.taper == 0 && reach == 0) return drop_disc(tree, x, y, core.radius, lowest);
  return HWY_DYNAMIC_DISPATCH(drop_core_for_target)(tree, x, y, core, reach, lowest);
}

Hit nearest_to_core(const TreeView& tree, const Core& core, const Vec3& centre, double limit, double enough) {
  if (core.radius == 0)
    return (core.is_bare ? nearest_to_point : nearest_to_axis)(tree, centre, std::max(limit, 0.0),
                                                               std::max(enough, 0.0));
  return HWY_DYNAMIC_DISPATCH(nearest_to_core_for_target)(tree, core, centre, limit, enough);
}

Hit nearest_to_sweep(const TreeView& tree, const Core& core, const Vec3& from, const Vec3& to, double limit,
                     double enough) {
  return HWY_DYNAMIC_DISPATCH(nearest_to_sweep_for_target)(tree, core, from, to, limit, enough);
}

}  // namespace cusp
#endif
