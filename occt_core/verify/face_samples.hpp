#pragma once

#include <vector>

#include "geometry/part.hpp"

namespace cusp {

struct FaceSample {
  int triangle = 0;
  Vec3 weights, point;
  Vec3 normal;      ///< to either side
  double area = 0;  ///< that it stands for
};

/// About `count` points, spread evenly over the part, and more where a face would otherwise have only a few.
std::vector<FaceSample> face_samples(const Part& part, double count);

}  // namespace cusp
