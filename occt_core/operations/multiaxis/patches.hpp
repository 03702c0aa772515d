// For 3+2 work: a few directions that reach the surface, and the patch that each of them cuts.
#pragma once

#include <vector>

#include "verify/approach.hpp"

namespace cusp {

/// The places among the candidates of a small set that reaches nearly all that any of them does, the largest patch
/// first. Of those that reach as much, the ones that need the least stick-out are taken. If the job `has_first` of
/// them already, that one is left out.
std::vector<std::size_t> choose_directions(const Task& task, const Approach& approach,
                                           const std::vector<Vec3>& candidates, bool has_first, Progress& progress);

/// Divides the region among directions. A point goes to the first that meets it fairly squarely, or else to the one
/// that meets it best.
class Patches {
 public:
  Patches(const Task& task, const Approach& approach, const std::vector<Vec3>& directions, Progress& progress);

  bool is_empty(std::size_t direction) const { return trees_[direction].nodes().empty(); }
  /// How far a point of the surface is outside a patch.
  double outside(std::size_t direction, const Vec3& point) const;

 private:
  double spacing_;
  std::vector<TriangleTree> trees_;  // of points
};

}  // namespace cusp
