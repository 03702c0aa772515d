// Divides a mesh triangle into cells of even size, however long and thin it is.
#pragma once

#include <array>
#include <boost/container/static_vector.hpp>
#include <optional>

#include "geometry/mesh.hpp"

namespace cusp {

/// A quadrilateral in a triangle. Corners are barycentric weights, in the order (0,0), (1,0), (0,1), (1,1).
struct Cell {
  std::array<Vec3, 4> corners;

  Vec3 at(double u, double v) const {
    return lerp(lerp(corners[0], corners[1], u), lerp(corners[2], corners[3], u), v);
  }
  /// The share of the triangle's area.
  double share() const { return std::abs(cross(corners[3] - corners[0], corners[2] - corners[1]).z); }
  /// The distance from `weights` to the farthest corner.
  double radius_from(const Triangle& triangle, const Vec3& weights) const;
};

inline constexpr Cell kWholeTriangle{{{{1, 0, 0}, {0, 1, 0}, {1, 0, 0}, {0, 0, 1}}}};

using Cells = boost::container::static_vector<Cell, 2>;

/// One or two cells that make up the triangle.
Cells cells_of(const Triangle& triangle, double size);

/// The two parts of a cell, cut across its longer direction so that whole multiples of `size` remain. Where no side is
/// over `size`, there are none.
std::optional<std::array<Cell, 2>> divide(const Triangle& triangle, const Cell& cell, double size);

}  // namespace cusp
