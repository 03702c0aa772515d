#pragma once

#include <vector>

#include "cutter/posed_tool.hpp"

namespace cusp {

/// The volume that a cutter sweeps while its axis changes. Between two stances it goes straight.
class SweptStances {
 public:
  SweptStances(const Cutter& cutter, const std::vector<std::vector<Stance>>& ways);

  /// The distance to the volume, up to `limit`; negative inside it. It errs upward far up the shank.
  double left_on(const Vec3& point, double limit) const;
  /// The same along `normal`, from a point that is outside.
  double thickness_on(const Vec3& point, const Vec3& normal, double limit) const;
  const Core& core() const { return core_; }

 private:
  struct Step {
    Stance from, to;
  };
  /// Of a range of steps: a stance among them, and how far the others' centres and axes are from it.
  struct Node {
    Stance middle;
    double spread = 0, rise = 0, swing = 0;  // across its axis, and along it
  };

  double gap_at(double out, double up) const;
  double gap_to(const Vec3& point, const Stance& stance) const;
  double least_gap(const Vec3& point, const Node& node) const;
  void build(std::size_t node, std::size_t begin, std::size_t end);
  void search(const Vec3& point, std::size_t node, std::size_t begin, std::size_t end, double& best) const;

  Core core_;
  double corner_;
  std::vector<Step> steps_;
  std::vector<Node> nodes_;  // a binary heap
};

}  // namespace cusp
