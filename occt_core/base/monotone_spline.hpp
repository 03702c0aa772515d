#pragma once

#include <vector>

namespace cusp {

/// A cubic Hermite spline that rises and falls only where its values do, with Fritsch and Butland's slopes.
class MonotoneSpline {
 public:
  /// `knots` must rise, and there must be two at least.
  MonotoneSpline(std::vector<double> knots, std::vector<double> values);

  /// Beyond the ends, the last cubic goes on.
  double at(double knot) const;

 private:
  std::vector<double> knots_, values_, slopes_;
};

}  // namespace cusp
