// Queries for balls and discs, which all have closed forms.
#include "cutter/kernel.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "cutter/kernel.cpp"
#include <hwy/foreach_target.h>

#include "cutter/lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace cusp {
namespace HWY_NAMESPACE {
namespace {

/// Whether no triangle comes within a distance of (0, 0, 0), as its plane and the lines of its sides show. This takes
/// no root or quotient, and spares most triangles the full test.
HWY_INLINE bool are_beyond(const V3& a, const V3& b, const V3& c, const V3& normal, double squared_distance) {
  const V depth = dot(a, normal), room = hn::NegMulAdd(depth, depth, all(squared_distance * (1 + 1e-12)));
  const auto is_past = [&](const V3& from, const V3& to) HWY_ATTR {
    const V3 side = minus(to, from);
    const V inside = dot(cross(from, side), normal);
    return hn::MulAdd(room, dot(side, side), inside * hn::Abs(inside));
  };
  return hn::AllTrue(Tag(), hn::Min(hn::Min(room, is_past(a, b)), hn::Min(is_past(b, c), is_past(c, a))) < all(0.0));
}

HWY_INLINE bool are_below(const V3& a, const V3& b, const V3& c, double height) {
  return hn::AllTrue(Tag(), hn::Max(a.z, hn::Max(b.z, c.z)) <= all(height));
}

using F = VecOf<float>;
using F3 = Triple<F>;

/// Scores are minus the height of the ball's centre over the anchor.
struct BallDrop {
  using Boxes = TriangleTree::RoughNode;
  Vec3 origin;  // level with the anchor
  double radius;
  Vec3 anchor;
  F3 rough_origin = all<float>(origin - anchor);
  F grown = all<float>(radius * (1 + TriangleTree::kRoughShare));

  HWY_INLINE F bound(const Boxes& node, std::size_t i, const Hit& best) const {
    F3 p = rough_origin;
    const F room = grown * grown - squared_plan_distance(node, i, p);
    const F upright = load(node.top, i) + hn::Sqrt(positive(room));
    // The ball cannot rest higher than on any plane that has the box behind it.
    p.z = best.triangle < 0 ? upright : all<float>(-best.value);
    F3 away = away_from_box(node, i, p);
    away.z = positive(away.z);
    const F length = hn::Sqrt(dot(away, away));
    const F rise = (grown * length - beyond_box(node, i, p, away)) / hn::Max(away.z, all<float>(kTiny));
    const F height = hn::IfThenElse(length > all<float>(1e-6), hn::Min(upright, p.z + rise), upright);
    return hn::IfThenElse(room >= all<float>(0.0), hn::Neg(height), all<float>(kNever));
  }

  HWY_INLINE void touch_side(Best& best, const V3& from, const V3& to) const {
    // The upright plane through the side cuts the ball in a circle, which rests on the side where their slopes agree.
    const V3 side = minus(to, from);
    const V run = hn::Max(dot_xy(side, side), all(kTiny)), off = cross_z(from, side);
    const V circle = hn::Sqrt(positive(all(radius * radius) * run - off * off) / hn::MulAdd(side.z, side.z, run));
    const V3 point = along(from, fraction((circle * side.z - dot_xy(from, side)) / run), side);
    const V room = all(radius * radius) - dot_xy(point, point);
    offer(best, room >= all(0.0), hn::Neg(point.z + hn::Sqrt(positive(room))), point);
  }

  HWY_INLINE Best touch(const V3& a, const V3& b, const V3& c, const V3& normal, double to_beat) const {
    Best best = no_contact();
    // What lies below the ball's centre lifts it only if it is within the ball.
    const auto lowered = [&](const V3& p) HWY_ATTR { return V3{p.x, p.y, p.z + all(to_beat)}; };
    if (are_below(a, b, c, -to_beat) && are_beyond(lowered(a), lowered(b), lowered(c), normal, radius * radius))
      return best;
    V3 point{all(-radius) * normal.x, all(-radius) * normal.y, all(0.0)};
    const Mask inside = lift_to_face(point, a, b, c, normal);
    offer(best, inside, hn::Neg(hn::MulAdd(all(radius), normal.z, point.z)), point);
    touch_side(best, a, b);
    touch_side(best, b, c);
    touch_side(best, c, a);
    return best;
  }
};

/// Scores are minus the height of a level disc.
struct DiscDrop {
  using Boxes = Node;  // grown ones would all have to be opened on a level face
  Vec3 origin;         // z is 0
  double radius;

  HWY_INLINE V bound(const Node& node, std::size_t i, const Hit& /*best*/) const {
    const Mask under = squared_plan_distance(node, i, all(origin)) <= all(radius * radius);
    return hn::IfThenElse(under, hn::Neg(load(node.top, i)), all(kNever));
  }

  HWY_INLINE void touch_side(Best& best, const V3& from, const V3& to) const {
    // The higher end of the part of the side that is under the disc.
    const V3 side = minus(to, from);
    const V run = hn::Max(dot_xy(side, side), all(kTiny)), off = cross_z(from, side);
    const V half = hn::Sqrt(positive(all(radius * radius) * run - off * off));
    const V3 point = along(from, fraction((hn::CopySign(half, side.z) - dot_xy(from, side)) / run), side);
    const Mask under = dot_xy(point, point) <= all(radius * radius * (1 + 1e-9));
    offer(best, under, hn::Neg(point.z), point);
    offer(best, dot_xy(from, from) <= all(radius * radius), hn::Neg(from.z), from);
  }

  HWY_INLINE Best touch(const V3& a, const V3& b, const V3& c, const V3& normal, double /*to_beat*/) const {
    const V uphill = all(-radius) / hn::Sqrt(hn::Max(dot_xy(normal, normal), all(kTiny)));
    Best best = no_contact();
    V3 point{uphill * normal.x, uphill * normal.y, all(0.0)};
    const Mask inside = lift_to_face(point, a, b, c, normal);
    offer(best, inside, hn::Neg(point.z), point);
    touch_side(best, a, b);
    touch_side(best, b, c);
    touch_side(best, c, a);
    return best;
  }
};

/// Scores are squared distances from `origin`, or from the half-line above it.
template <bool kWithAxis>
struct Nearest {
  using Boxes = TriangleTree::RoughNode;
  Vec3 origin, anchor = {};
  F3 p = all<float>(origin - anchor);

  HWY_INLINE F bound(const Boxes& node, std::size_t i, const Hit& /*best*/) const {
    const F share = all<float>(square(1 - TriangleTree::kRoughShare));
    F3 away = away_from_box(node, i, p);
    if constexpr (!kWithAxis) return share * dot(away, away);
    const F above = positive(p.z - load(node.top, i)),
            upright = share * hn::MulAdd(above, above, squared_plan_distance(node, i, p));
    away.z = positive(away.z);
    const F beyond = positive(beyond_box(node, i, p, away));
    return hn::Max(share * beyond * (beyond / hn::Max(dot(away, away), all<float>(kTiny))), upright);
  }

  static HWY_INLINE void offer_point(Best& best, const V3& point) {
    const V below = kWithAxis ? hn::Min(point.z, all(0.0)) : point.z;
    offer(best, hn::FirstN(Tag(), TriangleTree::kWidth), hn::MulAdd(below, below, dot_xy(point, point)), point);
  }

  static HWY_INLINE void touch_side(Best& best, const V3& from, const V3& to) {
    const V3 side = minus(to, from);
    offer_point(best, along(from, fraction(hn::Neg(dot(from, side)) / hn::Max(dot(side, side), all(kTiny))), side));
    if constexpr (kWithAxis) {  // nearest in plan, for the shank
      offer_point(best,
                  along(from, fraction(hn::Neg(dot_xy(from, side)) / hn::Max(dot_xy(side, side), all(kTiny))), side));
    }
  }

  HWY_INLINE Best touch(const V3& a, const V3& b, const V3& c, const V3& normal, double to_beat) const {
    if constexpr (kWithAxis) {  // all that lies below is nearest to the half-line's end
      if (are_below(a, b, c, 0)) return Nearest<false>{origin}.touch(a, b, c, normal, to_beat);
    }
    Best best = no_contact();
    if (const V3 base = minus(c, b); hn::AllTrue(Tag(), dot(base, base) == all(0.0))) {  // segments
      touch_side(best, a, b);
      return best;
    }
    if (!kWithAxis && are_beyond(a, b, c, normal, to_beat)) return best;
    const V depth = dot(a, normal);
    const V least = hn::Min(dot(cross(a, minus(b, a)), normal),
                            hn::Min(dot(cross(b, minus(c, b)), normal), dot(cross(c, minus(a, c)), normal)));
    offer(best, least > all(0.0), depth * depth, along(all(Vec3{}), depth, normal));
    if constexpr (kWithAxis) {
      const Mask pierced = hn::And(hn::And(depth > all(0.0), normal.z > all(1e-9)), surrounds(a, b, c));
      offer(best, pierced, all(0.0), {all(0.0), all(0.0), depth / hn::Max(normal.z, all(1e-9))});
    }
    touch_side(best, a, b);
    touch_side(best, b, c);
    touch_side(best, c, a);
    return best;
  }
};

template <bool kWithAxis>
HWY_INLINE Hit nearest(const TreeView& tree, const Vec3& point, double limit, double enough) {
  const Nearest<kWithAxis> query{point, tree.anchor()};
  const double most = std::min(limit * limit, kNever);
  const std::optional<Hit> found =
      tree.is_grazed && !tree.frame ? search_narrowly(tree.tree, query, most, enough * enough) : std::nullopt;
  Hit hit = found ? *found : search(tree, query, most, enough * enough);
  hit.value = hit.triangle < 0 ? limit : std::sqrt(hit.value);
  return hit;
}

}  // namespace

Hit drop_ball_for_target(const TreeView& tree, double x, double y, double radius, double lowest) {
  const Vec3 anchor = tree.anchor();
  return drop(tree, BallDrop{{x, y, anchor.z}, radius, anchor}, lowest);
}

Hit drop_disc_for_target(const TreeView& tree, double x, double y, double radius, double lowest) {
  return drop(tree, DiscDrop{{x, y, 0}, radius}, lowest);
}

Hit nearest_to_point_for_target(const TreeView& tree, const Vec3& point, double limit, double enough) {
  return nearest<false>(tree, point, limit, enough);
}

Hit nearest_to_axis_for_target(const TreeView& tree, const Vec3& centre, double limit, double enough) {
  return nearest<true>(tree, centre, limit, enough);
}

const char* target_name() { return hwy::TargetName(HWY_TARGET); }

}  // namespace HWY_NAMESPACE
}  // namespace cusp
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cusp {

HWY_EXPORT(drop_ball_for_target);
HWY_EXPORT(drop_disc_for_target);
HWY_EXPORT(nearest_to_point_for_target);
HWY_EXPORT(nearest_to_axis_for_target);
HWY_EXPORT(target_name);

Hit drop_ball(const TreeView& tree, double x, double y, double radius, double lowest) {
  return HWY_DYNAMIC_DISPATCH(drop_ball_for_target)(tree, x, y, radius, lowest);
}

Hit drop_disc(const TreeView& tree, double x, double y, double radius, double lowest) {
  return HWY_DYNAMIC_DISPATCH(drop_disc_for_target)(tree, x, y, radius, lowest);
}

Hit nearest_to_point(const TreeView& tree, const Vec3& point, double limit, double enough) {
  return HWY_DYNAMIC_DISPATCH(nearest_to_point_for_target)(tree, point, limit, enough);
}

Hit nearest_to_axis(const TreeView& tree, const Vec3& centre, double limit, double enough) {
  return HWY_DYNAMIC_DISPATCH(nearest_to_axis_for_target)(tree, centre, limit, enough);
}

const char* kernel_instructions() { return HWY_DYNAMIC_DISPATCH(target_name)(); }

void use_vector_instructions(bool enabled) { hwy::SetSupportedTargetsForTest(enabled ? 0 : HWY_SCALAR | HWY_EMU128); }

}  // namespace cusp
#endif
