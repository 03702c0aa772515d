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
  using Lanes = std::array<double, kWidth>;
  using LaneVectors = std::array<Lanes, 3>;

  struct alignas(64) Node {
    LaneVectors centre;
    std::array<LaneVectors, 3> axes;
    std::array<Lanes, 3> half;            ///< the half size along each of the axes
    Lanes west, east, south, north, top;  ///< the upright box, which has no use for a bottom
    std::array<int, kWidth> child;        ///< a node's index, or ~index of a leaf
    int count;
  };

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
  const Bulk<Leaf>& leaves() const { return leaves_; }

 private:
  class Builder;
  Bulk<Node> nodes_;
  Bulk<Leaf> leaves_;
};

}  // namespace cusp
