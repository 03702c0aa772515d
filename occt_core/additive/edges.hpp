#pragma once

#include <vector>

#include "base/polygons.hpp"

namespace cusp::additive {

/// The sides of an area, in boxed runs, to find those near a place.
class Edges {
 public:
  struct Edge {
    Vec3 from, to;
    int loop = 0, index = 0;  ///< of `from`
  };
  struct Place {
    const Edge* edge = nullptr;
    Vec3 point;
  };

  explicit Edges(const Polygons& area);

  /// Loop by loop.
  const std::vector<Edge>& all() const { return edges_; }

  /// Calls `visit(edge)` for at least those that come within `margin` of the box with corners `a` and `b`.
  template <class Visit>
  void for_each_near(const Vec3& a, const Vec3& b, double margin, Visit visit) const {
    const double west = std::min(a.x, b.x) - margin, east = std::max(a.x, b.x) + margin;
    const double south = std::min(a.y, b.y) - margin, north = std::max(a.y, b.y) + margin;
    for (std::size_t run = 0; run < boxes_.size(); ++run) {
      const Box& box = boxes_[run];
      if (box.high.x < west || box.low.x > east || box.high.y < south || box.low.y > north) continue;
      for (std::size_t i = run * run_; i < std::min((run + 1) * run_, edges_.size()); ++i) visit(edges_[i]);
    }
  }

  bool contains(const Vec3& point) const;
  /// Without an edge if none is within `limit`.
  Place nearest(const Vec3& point, double limit) const;
  /// Where the segment crosses them, in order from `a`.
  std::vector<Place> crossings(const Vec3& a, const Vec3& b) const;

 private:
  std::vector<Edge> edges_;
  std::vector<Box> boxes_;
  std::size_t run_;
};

}  // namespace cusp::additive
