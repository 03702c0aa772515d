#pragma once

#include <cstddef>
#include <vector>

#include "linking/tour.hpp"

namespace cusp {

/// A k-d tree over the entries, or the exits, of stops. Of a stop with many ways it holds an even sample.
class WayTree {
 public:
  /// All stops begin hidden.
  WayTree(const std::vector<Stop>& stops, Vec3 Way::*end);

  void show(std::size_t stop, bool shown);
  /// Up to `count` different stops that are shown, the nearest first.
  std::vector<std::size_t> nearest(const Vec3& place, std::size_t count) const;

 private:
  /// The node of the range [first, last) stands at its middle.
  struct Node {
    Vec3 point;
    std::size_t stop = 0;
    Box box = {};
    int shown_below = 0;
  };
  using Found = std::vector<std::pair<double, std::size_t>>;

  void build(std::size_t first, std::size_t last);
  void search(std::size_t first, std::size_t last, const Vec3& place, std::size_t count, Found& found) const;

  std::vector<Node> nodes_;
  std::vector<std::vector<std::size_t>> nodes_of_;
  std::vector<bool> shown_;
};

/// The step between the ways of a stop that gives at most `most` of them.
inline std::size_t stride_for(const Stop& stop, std::size_t most) { return (stop.ways.size() + most - 1) / most; }

/// The way of `stop` whose entry is nearest to `place`.
std::size_t nearest_way(const Stop& stop, const Vec3& place);

}  // namespace cusp
