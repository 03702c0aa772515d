#include "operations/multiaxis/orientations.hpp"

namespace cusp {

Orientations::Orientations(const Swivel& swivel, const Interval& tilt, double step, double spin_step)
    : swivel_(swivel), upright_{std::cos(tilt.high * kDegree) - 1e-6, std::cos(tilt.low * kDegree) + 1e-9} {
  std::array<std::vector<double>, 2> stops{{{0}, {0}}};
  double slowest = kInfinity;
  for (const Axis& axis : swivel.rotaries()) slowest = std::min(slowest, axis.speed);
  for (std::size_t i = 0; i < swivel.rotaries().size(); ++i) {
    const Axis& axis = swivel.rotaries()[i];
    wraps_[i] = axis.travel.high - axis.travel.low >= 360;
    weights_[i] = slowest / axis.speed;
    const bool spins = std::abs(axis.direction.z) > 0.99;
    const double pitch = spins ? spin_step : step;
    const Interval range = wraps_[i] ? Interval{-180, 179.9} : axis.travel;
    stops[i].clear();
    for (int k = static_cast<int>(std::ceil(range.low / pitch)); k * pitch <= range.high; ++k)
      stops[i].push_back(k * pitch);
    // The ends of a range are where the last of the surface is reached.
    for (const double end : {range.low, range.high, tilt.low, -tilt.low, tilt.high, -tilt.high}) {
      if (!spins && end >= range.low && end <= range.high && std::count(stops[i].begin(), stops[i].end(), end) == 0)
        stops[i].push_back(end);
    }
  }
  for (const double first : stops[0]) {
    for (const double second : stops[1]) {
      const Vec3 axis = swivel.axis_at({first, second});
      if (!allows(axis)) continue;
      turns_.push_back({first, second});
      axes_.push_back(axis);
    }
  }
}

RotaryAngles Orientations::unwrapped(RotaryAngles turns, const RotaryAngles& previous) const {
  for (const int i : {0, 1}) turns[i] -= wraps_[i] ? 360 * std::nearbyint((turns[i] - previous[i]) / 360) : 0;
  return turns;
}

double Orientations::apart(const RotaryAngles& a, const RotaryAngles& b) const {
  const RotaryAngles near = unwrapped(b, a);
  return std::sqrt(square(weights_[0] * (near[0] - a[0])) + square(weights_[1] * (near[1] - a[1])));
}

std::vector<RotaryAngles> Orientations::turns_for(const Vec3& axis, const RotaryAngles& previous) const {
  std::vector<RotaryAngles> found = swivel_.turns_for(axis, unwrapped(previous, {}));
  for (RotaryAngles& turns : found) turns = unwrapped(turns, previous);
  if (found.size() == 2 && apart(previous, found[1]) < apart(previous, found[0])) std::swap(found[0], found[1]);
  return found;
}

}  // namespace cusp
