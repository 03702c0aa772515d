#include "cutter/triangle_tree.hpp"

#include <Eigen/Eigenvalues>
#include <span>

#include "base/parallel.hpp"

namespace cusp {
namespace {

using Leaf = TriangleTree::Leaf;
constexpr std::size_t kWidth = TriangleTree::kWidth, kShared = 4096;  // more triangles than that are shared by threads

/// What a triangle is sorted by: the sum of its corners, from a point of the first.
struct Key {
  std::array<float, 3> place;
  int id;
};

void store(TriangleTree::LaneVectors& lanes, std::size_t lane, const Vec3& value) {
  for (int axis = 0; axis < 3; ++axis) lanes[axis][lane] = value[axis];
}

/// Sorts `keys` just enough that each run of `group` of them is compact.
void sort_into_groups(std::span<Key> keys, std::size_t group) {
  if (keys.size() <= group) return;
  Box centres;
  for (std::size_t i = 0; i < keys.size(); i += 1 + keys.size() / 256)
    centres.add({keys[i].place[0], keys[i].place[1], keys[i].place[2]});
  const Vec3 size = centres.size();
  const int axis = size.x >= std::max(size.y, size.z) ? 0 : (size.y >= size.z ? 1 : 2);
  const std::size_t half = (keys.size() + group - 1) / group / 2 * group;
  std::nth_element(keys.begin(), keys.begin() + static_cast<std::ptrdiff_t>(half), keys.end(),
                   [axis](const Key& a, const Key& b) { return a.place[axis] < b.place[axis]; });
  const std::array halves{keys.first(half), keys.subspan(half)};
  for_chunks(2, keys.size() > kShared ? 1 : 2, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) sort_into_groups(halves[i], group);
  });
}

Vec3 corner_of(const Leaf& leaf, int corner, std::size_t lane) {
  return {leaf.corners[corner][0][lane], leaf.corners[corner][1][lane], leaf.corners[corner][2][lane]};
}

/// The principal axes of the corners. A few hundred of them show the lie of the rest.
Triangle principal_axes(std::span<const Leaf> leaves) {
  Eigen::Vector3d sum = Eigen::Vector3d::Zero();
  Eigen::Matrix3d moments = Eigen::Matrix3d::Zero();
  double count = 0;
  for (std::size_t i = 0; i < kWidth * leaves.size(); i += 1 + leaves.size() / 8) {
    for (int corner = 0; corner < 3; ++corner) {
      const Vec3 offset = corner_of(leaves[i / kWidth], corner, i % kWidth) - corner_of(leaves[0], 0, 0);
      const Eigen::Vector3d p(offset.x, offset.y, offset.z);
      sum += p;
      moments += p * p.transpose();
      ++count;
    }
  }
  Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> solver;
  const Eigen::Matrix3d vectors = solver.computeDirect(moments - sum * sum.transpose() / count).eigenvectors();
  // The direct solver's vectors are only roughly at right angles, and the bounds need them exactly so.
  const Vec3 thin = unit({vectors(0, 0), vectors(1, 0), vectors(2, 0)});
  const Vec3 wide = unit(across({vectors(0, 2), vectors(1, 2), vectors(2, 2)}, thin));
  const Vec3 third = cross(thin, wide);
  if (!(std::abs(norm(third) - 1) < 1e-13)) return {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  return {thin, wide, third};
}

/// The box round the corners, along these axes.
Box extent_along(std::span<const Leaf> leaves, const Triangle& axes) {
  using Lanes = Eigen::Array<double, kWidth, 1>;
  std::array<Lanes, 3> low, high;
  low.fill(Lanes::Constant(kInfinity));
  high.fill(Lanes::Constant(-kInfinity));
  for (const Leaf& leaf : leaves) {
    for (const auto& corner : leaf.corners) {
      const Eigen::Map<const Lanes> x(corner[0].data()), y(corner[1].data()), z(corner[2].data());
      for (int k = 0; k < 3; ++k) {
        const Lanes along = axes[k].x * x + axes[k].y * y + axes[k].z * z;
        low[k] = low[k].min(along);
        high[k] = high[k].max(along);
      }
    }
  }
  return {{low[0].minCoeff(), low[1].minCoeff(), low[2].minCoeff()},
          {high[0].maxCoeff(), high[1].maxCoeff(), high[2].maxCoeff()}};
}

void fit_box(std::span<const Leaf> leaves, const Box& upright, TriangleTree::Node& node, std::size_t lane) {
  constexpr double kRounding = 1e-8;
  const Triangle axes = principal_axes(leaves);
  const Box fitted = extent_along(leaves, axes);
  store(node.centre, lane, blend(axes, fitted.centre()));
  for (int axis = 0; axis < 3; ++axis) {
    store(node.axes[axis], lane, axes[axis]);
    node.half[axis][lane] = fitted.size()[axis] / 2 + kRounding;
  }
  node.west[lane] = upright.low.x;
  node.east[lane] = upright.high.x;
  node.south[lane] = upright.low.y;
  node.north[lane] = upright.high.y;
  node.top[lane] = upright.high.z;
}

TriangleTree::RoughNode roughened(const TriangleTree::Node& node, const Vec3& anchor) {
  TriangleTree::RoughNode rough;
  const auto single = [](double value) { return static_cast<float>(value); };
  for (std::size_t lane = 0; lane < kWidth; ++lane) {
    // Each operation rounds by 6e-8 of its operands, and a bound takes about a dozen in a row, turning included.
    double margin = 0;
    for (int k = 0; k < 3; ++k) margin += 1e-6 * (std::abs(node.centre[k][lane] - anchor[k]) + node.half[k][lane]);
    for (int k = 0; k < 3; ++k) {
      rough.centre[k][lane] = single(node.centre[k][lane] - anchor[k]);
      rough.half[k][lane] = single(node.half[k][lane] + margin);
      for (int axis = 0; axis < 3; ++axis) rough.axes[k][axis][lane] = single(node.axes[k][axis][lane]);
    }
    rough.west[lane] = single(node.west[lane] - anchor.x - margin);
    rough.east[lane] = single(node.east[lane] - anchor.x + margin);
    rough.south[lane] = single(node.south[lane] - anchor.y - margin);
    rough.north[lane] = single(node.north[lane] - anchor.y + margin);
    rough.top[lane] = single(node.top[lane] - anchor.z + margin);
  }
  rough.child = node.child;
  rough.count = node.count;
  return rough;
}

/// Returns the upright box.
Box fill_leaf(std::span<const Key> keys, const TriangleTree::Source& triangle, Leaf& leaf) {
  Box box;
  for (std::size_t lane = 0; lane < kWidth; ++lane) {
    leaf.id[lane] = keys[lane % keys.size()].id;
    Triangle corners = triangle(leaf.id[lane]);
    if (area_normal(corners).z < 0) std::swap(corners[1], corners[2]);
    for (int i = 0; i < 3; ++i) {
      store(leaf.corners[i], lane, corners[i]);
      box.add(corners[i]);
    }
    // The normal of a needle is rounding noise, and its sides stand for it well enough.
    const Vec3 normal = area_normal(corners);
    const bool needle = norm(normal) < 1e-9 * (distance(corners[0], corners[1]) + distance(corners[0], corners[2]));
    store(leaf.normal, lane, needle ? Vec3{} : unit(normal));
  }
  return box;
}

/// The triangles under each child of a node that has `count` in all. Every child but the last is full.
std::size_t group_for(std::size_t count) {
  std::size_t group = TriangleTree::kWidth;
  while (group * TriangleTree::kWidth < count) group *= TriangleTree::kWidth;
  return group;
}

std::size_t nodes_below(std::size_t count) {
  if (count <= TriangleTree::kWidth) return 0;
  const std::size_t group = group_for(count);
  return 1 + count / group * nodes_below(group) + nodes_below(count % group);
}

}  // namespace

class TriangleTree::Builder {
 public:
  Builder(TriangleTree& tree, std::size_t count, const Source& triangle)
      : tree_(tree), triangle_(triangle), keys_(count) {
    const Vec3 origin = triangle(0)[0];
    for (int k = 0; k < 3; ++k) tree_.anchor_[k] = 512 * std::round(origin[k] / 512);
    for_chunks(count, kShared, [&](std::size_t begin, std::size_t end) {
      for (std::size_t i = begin; i < end; ++i) {
        const Vec3 sum = blend(triangle(i), {1, 1, 1}) - 3 * origin;
        keys_[i] = {{static_cast<float>(sum.x), static_cast<float>(sum.y), static_cast<float>(sum.z)},
                    static_cast<int>(i)};
      }
    });
    tree_.leaves_.resize((count + kWidth - 1) / kWidth);
    tree_.nodes_.resize(std::max<std::size_t>(1, nodes_below(count)));
    tree_.rough_nodes_.resize(tree_.nodes_.size());
  }

  /// Returns the upright box.
  Box build(std::size_t first, std::size_t count, std::size_t index) {
    const std::size_t group = group_for(count);
    sort_into_groups(std::span(keys_).subspan(first, count), group);
    Node& node = tree_.nodes_[index] = Node{};
    node.count = static_cast<int>((count + group - 1) / group);
    std::array<Box, kWidth> boxes;
    for_chunks(node.count, count > kShared ? 1 : kWidth, [&](std::size_t begin, std::size_t end) {
      for (std::size_t lane = begin; lane < end; ++lane) {
        const std::size_t from = first + lane * group, size = std::min(group, count - lane * group);
        const auto leaves = std::span(tree_.leaves_).subspan(from / kWidth, (size + kWidth - 1) / kWidth);
        if (size <= kWidth) {
          node.child[lane] = ~static_cast<int>(from / kWidth);
          boxes[lane] = fill_leaf(std::span(keys_).subspan(from, size), triangle_, leaves[0]);
        } else {
          node.child[lane] = static_cast<int>(index + 1 + lane * nodes_below(group));
          boxes[lane] = build(from, size, node.child[lane]);
        }
        fit_box(leaves, boxes[lane], node, lane);
      }
    });
    tree_.rough_nodes_[index] = roughened(node, tree_.anchor_);
    Box all;
    for (const Box& box : std::span(boxes).first(node.count)) {
      all.add(box.low);
      all.add(box.high);
    }
    return all;
  }

 private:
  TriangleTree& tree_;
  const Source& triangle_;
  std::vector<Key> keys_;
};

TriangleTree::TriangleTree(std::size_t count, const Source& triangle) {
  if (count > 0) Builder(*this, count, triangle).build(0, count, 0);
}

TriangleTree::TriangleTree(const Mesh& mesh)
    : TriangleTree(mesh.triangles.size(), [&](std::size_t i) { return mesh.corners(i); }) {}

}  // namespace cusp
