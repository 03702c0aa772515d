#pragma once

#include <vector>

#include "base/polyline.hpp"
#include "cutter/triangle_tree.hpp"

namespace cusp {

/// An area in plan. A point is within it if an odd number of outlines surround it.
class Boundary {
 public:
  /// The lines lie at Z0, and together make closed outlines.
  explicit Boundary(const std::vector<Polyline>& lines);

  /// How far a point is outside, seen from above; zero within.
  double distance_to(const Vec3& point) const;

 private:
  std::size_t strip_of(double y) const;

  TriangleTree tree_;
  Box box_;
  std::vector<std::vector<std::pair<Vec3, Vec3>>> strips_;  // the sides that cross each band of Y
};

}  // namespace cusp
