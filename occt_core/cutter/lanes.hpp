// Vectors of points and the search of a tree, for the kernel's files. Highway compiles it once for each instruction
// set.
//
// A query is a class with two members: `bound` scores eight boxes, and `touch` scores eight triangles. Lower scores
// are better, and a box must never score worse than a triangle in it.
#if defined(CUSP_CUTTER_LANES) == defined(HWY_TARGET_TOGGLE)
#ifdef CUSP_CUTTER_LANES
#undef CUSP_CUTTER_LANES
#else
#define CUSP_CUTTER_LANES
#endif

#include <hwy/highway.h>

#include "cutter/kernel.hpp"

HWY_BEFORE_NAMESPACE();
namespace cusp {
namespace HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<double, TriangleTree::kWidth>;
using V = hn::Vec<Tag>;
using Mask = hn::Mask<Tag>;
using Node = TriangleTree::Node;
using Leaf = TriangleTree::Leaf;

constexpr double kNever = 1e300;  // the score of a miss
constexpr double kTiny = 1e-30;

struct V3 {
  V x, y, z;
};

HWY_INLINE V all(double value) { return hn::Set(Tag(), value); }
HWY_INLINE V3 all(const Vec3& p) { return {all(p.x), all(p.y), all(p.z)}; }
HWY_INLINE V load(const TriangleTree::Lanes& lanes, std::size_t i) { return hn::Load(Tag(), &lanes[i]); }
HWY_INLINE V3 load(const TriangleTree::LaneVectors& v, std::size_t i) {
  return {load(v[0], i), load(v[1], i), load(v[2], i)};
}
HWY_INLINE V3 minus(const V3& a, const V3& b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
HWY_INLINE V3 along(const V3& from, V t, const V3& step) {
  return {hn::MulAdd(t, step.x, from.x), hn::MulAdd(t, step.y, from.y), hn::MulAdd(t, step.z, from.z)};
}
HWY_INLINE V dot_xy(const V3& a, const V3& b) { return hn::MulAdd(a.x, b.x, a.y * b.y); }
HWY_INLINE V dot(const V3& a, const V3& b) { return hn::MulAdd(a.z, b.z, dot_xy(a, b)); }
HWY_INLINE V cross_z(const V3& a, const V3& b) { return a.x * b.y - a.y * b.x; }
HWY_INLINE V3 cross(const V3& a, const V3& b) { return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, cross_z(a, b)}; }
HWY_INLINE V positive(V v) { return hn::Max(v, all(0.0)); }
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

HWY_INLINE V squared_plan_distance(const Node& node, std::size_t i, const V3& p) {
  const V dx = positive(hn::Max(load(node.west, i) - p.x, p.x - load(node.east, i)));
  const V dy = positive(hn::Max(load(node.south, i) - p.y, p.y - load(node.north, i)));
  return hn::MulAdd(dx, dx, dy * dy);
}

/// From the nearest point of each fitted box to `p`.
HWY_INLINE V3 away_from_box(const Node& node, std::size_t i, const V3& p) {
  const V3 offset = minus(p, load(node.centre, i));
  V3 away = all(Vec3{});
  for (int k = 0; k < 3; ++k) {
    const V3 axis = load(node.axes[k], i);
    const V half = load(node.half[k], i), reach = dot(offset, axis);
    away = along(away, reach - hn::Min(hn::Max(reach, hn::Neg(half)), half), axis);
  }
  return away;
}

/// How far `p` is beyond each fitted box in `direction`, times that vector's length. For a direction that does not
/// point down, the whole shank above `p` is at least as far.
HWY_INLINE V beyond_box(const Node& node, std::size_t i, const V3& p, const V3& direction) {
  V beyond = dot(direction, minus(p, load(node.centre, i)));
  for (int k = 0; k < 3; ++k) {
    beyond = hn::NegMulAdd(load(node.half[k], i), hn::Abs(dot(direction, load(node.axes[k], i))), beyond);
  }
  return beyond;
}

HWY_INLINE V3 seen_from(const Frame& frame, const V3& v) {
  return {dot(v, all(frame.x)), dot(v, all(frame.y)), dot(v, all(frame.z))};
}

HWY_INLINE void store(const V& v, TriangleTree::Lanes& lanes, std::size_t i) { hn::Store(v, Tag(), &lanes[i]); }
HWY_INLINE void store(const V3& v, TriangleTree::LaneVectors& lanes, std::size_t i) {
  store(v.x, lanes[0], i);
  store(v.y, lanes[1], i);
  store(v.z, lanes[2], i);
}

/// Fills in the boxes of `seen`. Its upright boxes enclose the fitted ones.
HWY_INLINE const Node& seen_from(const Frame& frame, const Node& node, Node& seen) {
  for (std::size_t i = 0; i < static_cast<std::size_t>(node.count); i += hn::Lanes(Tag())) {
    const V3 centre = seen_from(frame, load(node.centre, i));
    V3 extent = all(Vec3{});
    for (int k = 0; k < 3; ++k) {
      const V3 axis = seen_from(frame, load(node.axes[k], i));
      const V half = load(node.half[k], i);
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

/// Depth first, most promising child first, until no box can better the best score or that is below `enough`.
template <class Query>
HWY_INLINE Hit search(const TreeView& view, const Query& query, double limit, double enough) {
  struct Pending {
    double bound;
    int child;
  };
  const TriangleTree& tree = view.tree;
  Node turned_node;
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
    const Node& node = tree.nodes()[next.child];
    const Node& boxes = view.frame ? seen_from(*view.frame, node, turned_node) : node;
    alignas(64) TriangleTree::Lanes bounds;
    for (std::size_t i = 0; i < static_cast<std::size_t>(node.count); i += hn::Lanes(Tag())) {
      hn::Store(query.bound(boxes, i, best), Tag(), &bounds[i]);
    }
    const int first = size;
    for (int lane = 0; lane < node.count; ++lane) {
      stack[size] = {bounds[lane], node.child[lane]};
      size += bounds[lane] < best.value ? 1 : 0;
    }
    for (int i = first + 1; i < size; ++i) {
      for (int j = i; j > first && stack[j].bound > stack[j - 1].bound; --j) std::swap(stack[j], stack[j - 1]);
    }
  }
  return best;
}

template <class Query>
HWY_INLINE Hit drop(const TreeView& tree, const Query& query, double lowest) {
  Hit hit = search(tree, query, std::min(-lowest, kNever), -kNever);
  hit.value = hit.triangle < 0 ? lowest : -hit.value;
  return hit;
}

}  // namespace HWY_NAMESPACE
}  // namespace cusp
HWY_AFTER_NAMESPACE();

#endif
