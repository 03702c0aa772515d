#pragma once

#include <array>
#include <cstddef>
#include <functional>

#include "base/bulk.hpp"
#include "geometry/mesh.hpp"

namespace cusp {

/// A bounding-volume tree over triangles, laid out for vector instructions: eight boxes to a node and eight triangles
/// to a leaf. Boxes are fitted to their contents, so that they stay thin on slopes. A triangle with two equal corners
/// stands for a segment.
class TriangleTree {
 public:
  static constexpr int kWidth = 8;
  template <class Real>
  using LanesOf = std::array<Real, kWidth>;
  template <class Real>
  using LaneVectorsOf = std::array<LanesOf<Real>, 3>;
  using LaneVectors = LaneVectorsOf<double>;

  template <class Real>
  struct alignas(64) NodeOf {
    LaneVectorsOf<Real> centre;
    std::array<LaneVectorsOf<Real>, 3> axes;
    std::array<LanesOf<Real>, 3> half;            ///< the half size along each of the axes
    LanesOf<Real> west, east, south, north, top;  ///< the upright box, which has no use for a bottom
    std::array<int, kWidth> child;                ///< a node's index, or ~index of a leaf
    int count;
  };
  using Node = NodeOf<double>;
  /// A node in single precision, measured from the tree's anchor. Its boxes are grown to cover all rounding that goes
  /// with their place and size. The rounding that goes with a query's distance is under `kRoughShare` of it.
  using RoughNode = NodeOf<float>;
  static constexpr double kRoughShare = 2e-6;

  struct alignas(64) Leaf {
    std::array<LaneVectors, 3> corners;  ///< anticlockwise about the normal
    LaneVectors normal;                  ///< never downward; zero for a segment
    std::array<int, kWidth> id;
  };

  /// Gives a triangle by its number. Several threads call it at once.
  using Source = std::function<Triangle(std::size_t)>;

  TriangleTree(std::size_t count, const Source& triangle);
  explicit TriangleTree(const Mesh& mesh);

  /// The root is first. Empty if there are no triangles.
  const Bulk<Node>& nodes() const { return nodes_; }
  const Bulk<RoughNode>& rough_nodes() const { return rough_nodes_; }
  const Bulk<Leaf>& leaves() const { return leaves_; }
  /// A round point near the triangles, which keeps rough boxes tight on a part that lies far from zero.
  const Vec3& anchor() const { return anchor_; }

 private:
  class Builder;
  Bulk<Node> nodes_;
  Bulk<RoughNode> rough_nodes_;
  Bulk<Leaf> leaves_;
  Vec3 anchor_;
};

}  // namespace cusp
