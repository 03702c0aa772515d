// Vectors of points and the search of a tree, for the kernel's files. Highway compiles it once for each instruction
// set.
//
// A query is a class with two members: `bound` scores eight boxes, and `touch` scores eight triangles. Lower scores
// are better, and a box must never score worse than a triangle in it. Its type `Boxes` is the node that it reads.
#if defined(CUSP_CUTTER_LANES) == defined(HWY_TARGET_TOGGLE)
#ifdef CUSP_CUTTER_LANES
#undef CUSP_CUTTER_LANES
#else
#define CUSP_CUTTER_LANES
#endif

#include <hwy/highway.h>

#include <bit>
#include <cfloat>
#include <optional>

#include "cutter/kernel.hpp"

HWY_BEFORE_NAMESPACE();
namespace cusp {
namespace HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
template <class Real>
using TagOf = hn::CappedTag<Real, TriangleTree::kWidth>;
template <class Real>
using VecOf = hn::Vec<TagOf<Real>>;
template <class Real>
using NodeOf = TriangleTree::NodeOf<Real>;
using Tag = TagOf<double>;
using V = VecOf<double>;
using Mask = hn::Mask<Tag>;
using Node = TriangleTree::Node;
using Leaf = TriangleTree::Leaf;

constexpr double kNever = 1e300;  // the score of a miss
constexpr double kTiny = 1e-30;

template <class T>
struct Triple {
  T x, y, z;
};
using V3 = Triple<V>;

/// What is beyond the range of `Real` becomes its largest number.
template <class Real = double>
HWY_INLINE VecOf<Real> all(double value) {
  if constexpr (std::is_same_v<Real, float>) value = std::clamp<double>(value, -FLT_MAX, FLT_MAX);
  return hn::Set(TagOf<Real>(), static_cast<Real>(value));
}
template <class Real = double>
HWY_INLINE Triple<VecOf<Real>> all(const Vec3& p) {
  return {all<Real>(p.x), all<Real>(p.y), all<Real>(p.z)};
}
template <class Real>
HWY_INLINE VecOf<Real> load(const TriangleTree::LanesOf<Real>& lanes, std::size_t i) {
  return hn::Load(TagOf<Real>(), &lanes[i]);
}
template <class Real>
HWY_INLINE Triple<VecOf<Real>> load(const TriangleTree::LaneVectorsOf<Real>& v, std::size_t i) {
  return {load(v[0], i), load(v[1], i), load(v[2], i)};
}
template <class T>
HWY_INLINE Triple<T> minus(const Triple<T>& a, const Triple<T>& b) {
  return {a.x - b.x, a.y - b.y, a.z - b.z};
}
template <class T>
HWY_INLINE Triple<T> along(const Triple<T>& from, T t, const Triple<T>& step) {
  return {hn::MulAdd(t, step.x, from.x), hn::MulAdd(t, step.y, from.y), hn::MulAdd(t, step.z, from.z)};
}
template <class T>
HWY_INLINE T dot_xy(const Triple<T>& a, const Triple<T>& b) {
  return hn::MulAdd(a.x, b.x, a.y * b.y);
}
template <class T>
HWY_INLINE T dot(const Triple<T>& a, const Triple<T>& b) {
  return hn::MulAdd(a.z, b.z, dot_xy(a, b));
}
template <class T>
HWY_INLINE T positive(T v) {
  return hn::Max(v, hn::Zero(hn::DFromV<T>()));
}
HWY_INLINE V cross_z(const V3& a, const V3& b) { return a.x * b.y - a.y * b.x; }
HWY_INLINE V3 cross(const V3& a, const V3& b) { return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, cross_z(a, b)}; }
HWY_INLINE V fraction(V v) { return hn::Min(positive(v), all(1.0)); }

/// The best of several contacts with each triangle. Points are relative to the query's own.
struct Best {
  V score;
  V3 point;
};

HWY_INLINE Best no_contact() { return {all(kNever), all(Vec3{})}; }

HWY_INLINE void offer(Best& best, Mask valid, V score, const V3& point) {
  const Mask better = hn::And(valid, score < best.score);
  best.score = hn::IfThenElse(better, score, best.score);
  best.point = {hn::IfThenElse(better, point.x, best.point.x), hn::IfThenElse(better, point.y, best.point.y),
                hn::IfThenElse(better, point.z, best.point.z)};
}

/// Whether (0, 0) lies within the plan view of the anticlockwise triangle a, b, c.
HWY_INLINE Mask surrounds(const V3& a, const V3& b, const V3& c) {
  return hn::Min(cross_z(a, b), hn::Min(cross_z(b, c), cross_z(c, a))) >= all(0.0);
}

/// Raises `point` from z = 0 to the triangle's plane, and says whether it is then within the triangle.
HWY_INLINE Mask lift_to_face(V3& point, const V3& a, const V3& b, const V3& c, const V3& normal) {
  point.z = a.z + dot_xy(normal, minus(a, point)) / hn::Max(normal.z, all(1e-9));
  return hn::And(normal.z > all(1e-9), surrounds(minus(a, point), minus(b, point), minus(c, point)));
}

template <class Real, class T>
HWY_INLINE T squared_plan_distance(const NodeOf<Real>& node, std::size_t i, const Triple<T>& p) {
  const T dx = positive(hn::Max(load(node.west, i) - p.x, p.x - load(node.east, i)));
  const T dy = positive(hn::Max(load(node.south, i) - p.y, p.y - load(node.north, i)));
  return hn::MulAdd(dx, dx, dy * dy);
}

/// From the nearest point of each fitted box to `p`.
template <class Real, class T>
HWY_INLINE Triple<T> away_from_box(const NodeOf<Real>& node, std::size_t i, const Triple<T>& p) {
  const Triple<T> offset = minus(p, load(node.centre, i));
  Triple<T> away = all<Real>(Vec3{});
  for (int k = 0; k < 3; ++k) {
    const Triple<T> axis = load(node.axes[k], i);
    const T half = load(node.half[k], i), reach = dot(offset, axis);
    away = along(away, reach - hn::Min(hn::Max(reach, hn::Neg(half)), half), axis);
  }
  return away;
}

/// How far `p` is beyond each fitted box in `direction`, times that vector's length. For a direction that does not
/// point down, the whole shank above `p` is at least as far.
template <class Real, class T>
HWY_INLINE T beyond_box(const NodeOf<Real>& node, std::size_t i, const Triple<T>& p, const Triple<T>& direction) {
  T beyond = dot(direction, minus(p, load(node.centre, i)));
  for (int k = 0; k < 3; ++k) {
    beyond = hn::NegMulAdd(load(node.half[k], i), hn::Abs(dot(direction, load(node.axes[k], i))), beyond);
  }
  return beyond;
}

template <class T>
HWY_INLINE Triple<T> seen_from(const Frame& frame, const Triple<T>& v) {
  using Real = hn::TFromV<T>;
  return {dot(v, all<Real>(frame.x)), dot(v, all<Real>(frame.y)), dot(v, all<Real>(frame.z))};
}

template <class Real>
HWY_INLINE void store(const VecOf<Real>& v, TriangleTree::LanesOf<Real>& lanes, std::size_t i) {
  hn::Store(v, TagOf<Real>(), &lanes[i]);
}
template <class Real>
HWY_INLINE void store(const Triple<VecOf<Real>>& v, TriangleTree::LaneVectorsOf<Real>& lanes, std::size_t i) {
  store(v.x, lanes[0], i);
  store(v.y, lanes[1], i);
  store(v.z, lanes[2], i);
}

/// Fills in the boxes of `seen`. Its upright boxes enclose the fitted ones.
template <class Real>
HWY_INLINE const NodeOf<Real>& seen_from(const Frame& frame, const NodeOf<Real>& node, NodeOf<Real>& seen) {
  for (std::size_t i = 0; i < TriangleTree::kWidth; i += hn::Lanes(TagOf<Real>())) {
    const auto centre = seen_from(frame, load(node.centre, i));
    auto extent = all<Real>(Vec3{});
    for (int k = 0; k < 3; ++k) {
      const auto axis = seen_from(frame, load(node.axes[k], i));
      const auto half = load(node.half[k], i);
      extent = along(extent, half, {hn::Abs(axis.x), hn::Abs(axis.y), hn::Abs(axis.z)});
      store(axis, seen.axes[k], i);
      store(half, seen.half[k], i);
    }
    store(centre, seen.centre, i);
    store(centre.x - extent.x, seen.west, i);
    store(centre.x + extent.x, seen.east, i);
    store(centre.y - extent.y, seen.south, i);
    store(centre.y + extent.y, seen.north, i);
    store(centre.z + extent.z, seen.top, i);
  }
  return seen;
}

HWY_INLINE V3 either(Mask first, const V3& a, const V3& b) {
  return {hn::IfThenElse(first, a.x, b.x), hn::IfThenElse(first, a.y, b.y), hn::IfThenElse(first, a.z, b.z)};
}

HWY_INLINE const Leaf& seen_from(const Frame& frame, const Leaf& leaf, Leaf& seen) {
  for (std::size_t i = 0; i < TriangleTree::kWidth; i += hn::Lanes(Tag())) {
    const V3 normal = seen_from(frame, load(leaf.normal, i));
    const V3 b = seen_from(frame, load(leaf.corners[1], i)), c = seen_from(frame, load(leaf.corners[2], i));
    const Mask flips = normal.z < all(0.0);
    store(seen_from(frame, load(leaf.corners[0], i)), seen.corners[0], i);
    store(either(flips, c, b), seen.corners[1], i);
    store(either(flips, b, c), seen.corners[2], i);
    store(either(flips, minus(all(Vec3{}), normal), normal), seen.normal, i);
  }
  seen.id = leaf.id;
  return seen;
}

template <class Query>
HWY_INLINE void search_leaf(const Leaf& leaf, const Query& query, Hit& best) {
  const V3 origin = all(query.origin);
  for (std::size_t i = 0; i < TriangleTree::kWidth; i += hn::Lanes(Tag())) {
    const Best found = query.touch(minus(load(leaf.corners[0], i), origin), minus(load(leaf.corners[1], i), origin),
                                   minus(load(leaf.corners[2], i), origin), load(leaf.normal, i), best.value);
    if (hn::AllFalse(Tag(), found.score < all(best.value))) continue;
    const V least = hn::MinOfLanes(Tag(), found.score);
    const auto lane = static_cast<std::size_t>(hn::FindFirstTrue(Tag(), found.score == least));
    const Vec3 point{hn::ExtractLane(found.point.x, lane), hn::ExtractLane(found.point.y, lane),
                     hn::ExtractLane(found.point.z, lane)};
    best = {hn::GetLane(least), query.origin + point, leaf.id[i + lane]};
  }
}

/// Fills in the bounds of the first `count` boxes, and gives a bit for each that could better the best score.
template <class Query, class Real>
HWY_INLINE unsigned open_boxes(const NodeOf<Real>& boxes, int count, const Query& query, const Hit& best,
                               TriangleTree::LanesOf<Real>& bounds) {
  const TagOf<Real> tag;
  unsigned open = 0;
  for (std::size_t i = 0; i == 0 || (hn::Lanes(tag) < TriangleTree::kWidth && i < static_cast<std::size_t>(count));
       i += hn::Lanes(tag)) {
    const VecOf<Real> bound = query.bound(boxes, i, best);
    store(bound, bounds, i);
    std::array<std::uint8_t, 8> bits{};
    hn::StoreMaskBits(tag, bound < all<Real>(best.value), bits.data());
    open |= unsigned{bits[0]} << i;
  }
  return open & ((1U << count) - 1);
}

/// Depth first, most promising child first, until no box can better the best score or that is below `enough`.
template <class Query>
HWY_INLINE Hit search(const TreeView& view, const Query& query, double limit, double enough) {
  using Boxes = typename Query::Boxes;
  struct Pending {
    double bound;
    int child;
  };
  const TriangleTree& tree = view.tree;
  const Boxes* nodes = std::get<const Boxes*>(std::tuple(tree.nodes().data(), tree.rough_nodes().data()));
  Boxes turned_node;
  Leaf turned_leaf;
  Hit best{limit, {}, -1};
  std::array<Pending, 12 * std::size_t{TriangleTree::kWidth}> stack;  // 12 levels hold more than an int can count
  int size = 0;
  if (!tree.nodes().empty()) stack[size++] = {-kNever, 0};
  while (size > 0 && best.value >= enough) {
    const Pending next = stack[--size];
    if (next.bound >= best.value) continue;
    if (next.child < 0) {
      const Leaf& leaf = tree.leaves()[~next.child];
      search_leaf(view.frame ? seen_from(*view.frame, leaf, turned_leaf) : leaf, query, best);
      continue;
    }
    const Boxes& node = nodes[next.child];
    const Boxes& boxes = view.frame ? seen_from(*view.frame, node, turned_node) : node;
    alignas(64) decltype(node.top) bounds;
    const int first = size;
    for (unsigned open = open_boxes(boxes, node.count, query, best, bounds); open != 0; open &= open - 1) {
      const int lane = std::countr_zero(open);
      int place = size++;
      for (; place > first && bounds[lane] > stack[place - 1].bound; --place) stack[place] = stack[place - 1];
      stack[place] = {bounds[lane], node.child[lane]};
    }
  }
  return best;
}

/// Level by level, for a query in single precision whose limit leaves few boxes open, as that of a cutter in contact
/// does. No node then waits for the one before it. Gives nothing if too many are open.
template <class Query>
HWY_INLINE std::optional<Hit> search_narrowly(const TriangleTree& tree, const Query& query, double limit,
                                              double enough) {
  constexpr int kWidest = 16;
  Hit best{limit, {}, -1};
  std::array<int, kWidest * TriangleTree::kWidth> level;
  std::array<const TriangleTree::RoughNode*, kWidest> nodes;
  std::array<unsigned, kWidest> open;
  alignas(64) TriangleTree::LanesOf<float> bounds;
  level[0] = 0;
  for (int size = tree.nodes().empty() ? 0 : 1; size > 0;) {
    if (size > kWidest) return std::nullopt;
    int count = 0;
    for (int i = 0; i < size; ++i) {
      if (level[i] < 0) {
        search_leaf(tree.leaves()[~level[i]], query, best);
        if (best.value < enough) return best;
      } else {
        const auto& node = *(nodes[count] = &tree.rough_nodes()[level[i]]);
        open[count++] = open_boxes(node, node.count, query, best, bounds);
      }
    }
    size = 0;
    for (int i = 0; i < count; ++i) {
      for (unsigned rest = open[i]; rest != 0; rest &= rest - 1)
        level[size++] = nodes[i]->child[std::countr_zero(rest)];
    }
  }
  return best;
}

template <class Query>
HWY_INLINE Hit drop(const TreeView& tree, const Query& query, double lowest) {
  Hit hit = search(tree, query, std::min(query.origin.z - lowest, kNever), -kNever);
  hit.value = hit.triangle < 0 ? lowest : query.origin.z - hit.value;
  return hit;
}

}  // namespace HWY_NAMESPACE
}  // namespace cusp
HWY_AFTER_NAMESPACE();

#endif
