#pragma once

#include "cutter/cutter.hpp"
#include "cutter/triangle_tree.hpp"

namespace cusp {

/// Keeps a gap between what must never touch: the whole tool and the fixtures, and its shank or holder and the part.
class Guard {
 public:
  Guard(const TriangleTree& part, const TriangleTree& fixtures, Cutter cutter, double gap)
      : part_(part), fixtures_(fixtures), cutter_(std::move(cutter)), gap_(gap) {}

  const TriangleTree& fixtures() const { return fixtures_; }
  double gap() const { return gap_; }
  /// The lowest height, at or above `centre`, at which the cutter's centre keeps `gap` sideways and below.
  double lowest(const Vec3& centre, double gap) const;

 private:
  const TriangleTree &part_, &fixtures_;
  Cutter cutter_;
  double gap_;
};

}  // namespace cusp
