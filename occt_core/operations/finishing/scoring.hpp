#pragma once

#include <array>
#include <vector>

#include "operations/finishing/levels.hpp"

namespace cusp {

/// Estimates the length of the passes on a field's levels from a sample of the surface, quickly enough to try many.
class Scorer {
 public:
  Scorer(const Task& task, const CentreSurface& surface);

  /// Of the sampled centres.
  const Box& bounds() const { return bounds_; }
  double length_on(const Field& field) const;

 private:
  /// A quadratic form on the two sides from a triangle's first corner.
  struct Form {
    double uu, uv, vv;
    /// The steepness, in this measure, of what rises by `u` and `v` along those sides.
    double steepness(double u, double v) const {
      return std::sqrt((vv * u * u - 2 * uv * u * v + uu * v * v) / (uu * vv - uv * uv));
    }
  };
  struct Sample {
    Triangle centres;
    double area;
    Form length, cusp;
  };

  double step_;
  std::vector<Sample> samples_;
  Box bounds_;
};

}  // namespace cusp
