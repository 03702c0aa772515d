#pragma once

#include <vector>

#include "base/progress.hpp"
#include "cutter/triangle_tree.hpp"
#include "geometry/part.hpp"

namespace cusp {

/// Which side of each face is in the air. Files cannot be trusted to say, so it is the side from which rays escape.
class FaceSides {
 public:
  FaceSides(const Part& part, const TriangleTree& tree, Progress& progress);

  /// About the normal on that side; zero for a sheet, or a face that no ray leaves.
  Vec3 outward(int triangle) const { return signs_[part_.face_of(triangle)] * normal_of(triangle); }

 private:
  Vec3 normal_of(int triangle) const;

  const Part& part_;
  std::vector<double> signs_;  // of each face
};

}  // namespace cusp
