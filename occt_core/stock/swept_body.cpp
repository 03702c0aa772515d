#include "stock/swept_body.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "stock/swept_body.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h must come first.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace cusp {
namespace HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<float, 16>;
using V = hn::Vec<Tag>;

constexpr LatticeValues steps_along(int axis) {
  LatticeValues steps{};
  for (int i = 0; i < 64; ++i) steps[i] = static_cast<float>(i >> (2 * axis) & 3);
  return steps;
}
constexpr std::array<LatticeValues, 3> kSteps{steps_along(0), steps_along(1), steps_along(2)};

HWY_INLINE V all(double value) { return hn::Set(Tag(), static_cast<float>(value)); }
HWY_INLINE V squares(V a, V b) { return hn::MulAdd(a, a, b * b); }
HWY_INLINE V clamped(V value, double high) { return hn::Min(hn::Max(value, all(0)), all(high)); }

/// From the core to a point that is `out` from its axis and `up` from its bottom; negative inside.
HWY_INLINE V core_gap(const SweptBody& body, V out, V up) {
  const Core& core = body.core;
  if (core.is_bare) up = hn::Neg(hn::Abs(up));
  const V ring = hn::Max(out - all(core.tip), all(0));
  const V below = ring * all(body.sine) - up * all(body.cosine), along = ring * all(body.cosine) + up * all(body.sine);
  const V past = along - clamped(along, core.slant() / body.cosine);
  const auto is_under = hn::And(up<all(core.taper * core.slant()), below> all(0));
  return hn::IfThenElse(is_under, hn::Sqrt(squares(below, past)), hn::Max(out - all(core.radius), below));
}

/// A ball's core is a half-line, which sweeps a flat strip.
HWY_INLINE V strip_gap(const SweptBody& body, V x, V y, V z) {
  const V run = all(body.run), rise = all(body.rise), over = clamped(x, body.run);
  const V t = clamped((x * run + z * rise) * all(1 / std::max(square(body.run) + square(body.rise), 1e-12)), 1);
  const V to_edge = squares(x - t * run, z - t * rise);
  const auto is_above = hn::And(z >= all(0), z * run >= over * rise);
  return hn::Sqrt(hn::MulAdd(y, y, hn::IfThenElse(is_above, (x - over) * (x - over), to_edge)));
}

/// The gap is convex along the move, so a golden-section search closes in on its least value.
HWY_INLINE V sloping_gap(const SweptBody& body, V x, V y, V z) {
  const auto gap_at = [&](V t) HWY_ATTR {
    return core_gap(body, hn::Sqrt(squares(x - t * all(body.run), y)), z - t * all(body.rise));
  };
  constexpr double kGolden = 0.6180339887;
  // On a gentle ramp the gap changes slowly along the move, so a coarser search errs no more.
  const double finest = body.core.taper > 0 ? 0.02 : std::clamp(0.006 * body.run / body.rise, 0.02, 0.12);
  V low = all(0), high = all(1), best = all(kGolden), least = gap_at(best);
  for (double range = body.run + body.rise; range > finest; range *= kGolden) {
    const V other = low + high - best, gap = gap_at(other);
    const auto is_better = gap < least;
    const V worse = hn::IfThenElse(is_better, best, other);
    best = hn::IfThenElse(is_better, other, best);
    least = hn::Min(least, gap);
    low = hn::IfThenElse(worse < best, worse, low);
    high = hn::IfThenElse(worse < best, high, worse);
  }
  return hn::Min(least, hn::Min(gap_at(all(0)), gap_at(all(1))));
}

/// Calls `visit(index, gaps)` for each vector of the lattice's points.
template <class Visit>
HWY_INLINE void for_gaps(const SweptBody& body, const Lattice& lattice, Visit visit) {
  const Vec3 first = body.frame.inward(lattice.first - body.origin), &spacing = lattice.spacing;
  const bool is_ball = body.core.radius == 0, is_level = body.rise == 0 || (body.run == 0 && !body.core.is_bare);
  for (std::size_t i = 0; i < 64; i += hn::Lanes(Tag())) {
    const auto along = [&](const Vec3& side, double start) HWY_ATTR {
      V sum = all(start);
      for (int k = 0; k < 3; ++k) sum = hn::MulAdd(hn::LoadU(Tag(), &kSteps[k][i]), all(side[k] * spacing[k]), sum);
      return sum;
    };
    const V x = along(body.frame.x, first.x), y = along(body.frame.y, first.y), z = along(body.frame.z, first.z);
    const V gap = is_ball ? strip_gap(body, x, y, z)
                          : (is_level ? core_gap(body, hn::Sqrt(squares(x - clamped(x, body.run), y)), z)
                                      : sloping_gap(body, x, y, z));
    visit(i, gap - all(body.corner));
  }
}

}  // namespace

std::uint64_t within_for_target(const SweptBody& body, const Lattice& lattice, double limit) {
  std::uint64_t bits = 0;
  for_gaps(body, lattice, [&](std::size_t i, V gap) HWY_ATTR {
    std::array<std::uint8_t, 8> bytes{};
    hn::StoreMaskBits(Tag(), gap < all(limit), bytes.data());
    bits |= std::uint64_t{bytes[0] + 256U * bytes[1]} << i;
  });
  return bits;
}

float subtract_for_target(const SweptBody& body, const Lattice& lattice, double limit, LatticeValues& distances) {
  V least = all(limit);
  for_gaps(body, lattice, [&](std::size_t i, V gap) HWY_ATTR {
    const V distance = hn::Max(hn::LoadU(Tag(), &distances[i]), hn::Min(hn::Neg(gap), all(limit)));
    hn::StoreU(distance, Tag(), &distances[i]);
    least = hn::Min(least, distance);
  });
  return hn::GetLane(hn::MinOfLanes(Tag(), least));
}

float overlaps_for_target(const SweptBody& body, const Lattice& lattice, const LatticeValues& distances,
                          LatticeValues& depths) {
  constexpr double kNone = -1e9;
  V most = all(kNone);
  for_gaps(body, lattice, [&](std::size_t i, V gap) HWY_ATTR {
    const V distance = hn::LoadU(Tag(), &distances[i]);
    const V depth = hn::IfThenElse(distance < all(0), hn::Neg(distance + gap), all(kNone));
    hn::StoreU(depth, Tag(), &depths[i]);
    most = hn::Max(most, depth);
  });
  return hn::GetLane(hn::MaxOfLanes(Tag(), most));
}

}  // namespace HWY_NAMESPACE
}  // namespace cusp
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cusp {

HWY_EXPORT(within_for_target);
HWY_EXPORT(subtract_for_target);
HWY_EXPORT(overlaps_for_target);

SweptBody::SweptBody(const Core& core, double corner, const Vec3& from, const Vec3& to, const Vec3& axis)
    : core(core), corner(corner) {
  constexpr double kLevel = 1e-4;
  const bool falls = dot(to - from, axis) < 0;
  origin = falls ? to : from;
  const Vec3 step = falls ? from - to : to - from, sideways = across(step, axis);
  const double length = norm(sideways), height = dot(step, axis);
  frame = length > kLevel ? Frame{sideways / length, cross(axis, sideways / length), axis} : frame_along(axis);
  run = length > kLevel ? static_cast<float>(length) : 0;
  rise = height > kLevel ? static_cast<float>(height) : 0;
  cosine = static_cast<float>(1 / std::sqrt(1 + square(core.taper)));
  sine = static_cast<float>(core.taper) * cosine;
}

Box SweptBody::bounds_within(const Box& box, double margin) const {
  const Vec3& axis = frame.z;
  double top = dot(box.centre() - origin, axis);
  for (int k = 0; k < 3; ++k) top += std::abs(axis[k]) * box.size()[k] / 2;
  if (top < -corner - margin) return {};
  top = core.is_bare ? rise : std::max(top, 0.0);
  Box bounds;
  for (int k = 0; k < 3; ++k) {
    const double reach = core.radius * std::sqrt(std::max(0.0, 1 - square(axis[k]))) + corner + margin;
    const double ahead = run * frame.x[k], above = top * axis[k];
    bounds.low[k] = std::max(box.low[k], origin[k] + std::min(ahead, 0.0) + std::min(above, 0.0) - reach);
    bounds.high[k] = std::min(box.high[k], origin[k] + std::max(ahead, 0.0) + std::max(above, 0.0) + reach);
    if (bounds.low[k] > bounds.high[k]) return {};
  }
  return bounds;
}

std::uint64_t SweptBody::points_within(const Lattice& lattice, double limit) const {
  return HWY_DYNAMIC_DISPATCH(within_for_target)(*this, lattice, limit);
}

float SweptBody::subtract_from(const Lattice& lattice, double limit, LatticeValues& distances) const {
  return HWY_DYNAMIC_DISPATCH(subtract_for_target)(*this, lattice, limit, distances);
}

float SweptBody::overlaps(const Lattice& lattice, const LatticeValues& distances, LatticeValues& depths) const {
  return HWY_DYNAMIC_DISPATCH(overlaps_for_target)(*this, lattice, distances, depths);
}

}  // namespace cusp
#endif
