#include "base/monotone_spline.hpp"

#include <algorithm>
#include <cmath>

namespace cusp {

MonotoneSpline::MonotoneSpline(std::vector<double> knots, std::vector<double> values)
    : knots_(std::move(knots)), values_(std::move(values)), slopes_(knots_.size()) {
  const std::size_t last = knots_.size() - 1;
  const auto width = [&](std::size_t i) { return knots_[i + 1] - knots_[i]; };
  const auto secant = [&](std::size_t i) { return (values_[i + 1] - values_[i]) / width(i); };
  for (std::size_t i = 1; i < last; ++i) {
    const double before = 2 * width(i) + width(i - 1), after = width(i) + 2 * width(i - 1);
    if (secant(i - 1) * secant(i) > 0) slopes_[i] = (before + after) / (before / secant(i - 1) + after / secant(i));
  }
  // At an end, the slope of the parabola through three values, held to what cannot overshoot.
  const auto end_slope = [&](std::size_t near, std::size_t far) {
    const double slope = secant(near) + (secant(near) - secant(far)) * width(near) / (width(near) + width(far));
    return std::clamp(slope, std::min(0.0, 3 * secant(near)), std::max(0.0, 3 * secant(near)));
  };
  slopes_.front() = end_slope(0, last > 1 ? 1 : 0);
  slopes_.back() = end_slope(last - 1, last > 1 ? last - 2 : 0);
}

double MonotoneSpline::at(double knot) const {
  const std::size_t i = std::upper_bound(knots_.begin() + 1, knots_.end() - 1, knot) - knots_.begin() - 1;
  const double width = knots_[i + 1] - knots_[i], t = (knot - knots_[i]) / width;
  return std::lerp(values_[i], values_[i + 1], t * t * (3 - 2 * t)) +
         width * t * (1 - t) * ((1 - t) * slopes_[i] - t * slopes_[i + 1]);
}

}  // namespace cusp
