// Climb or conventional. With the spindle turning clockwise, a cutter climbs when the material is on its right.
#pragma once

#include <cstdint>

#include "toolpath/pass.hpp"

namespace cusp {

enum class Direction : std::uint8_t { kClimb, kConventional };

/// The mean slope of the surface across passes, as a sine that is positive where it rises to the left.
class SideSlope {
 public:
  void add(const Stations& stations) {
    for (std::size_t i = 1; i < stations.size(); ++i) {
      const Vec3 move = stations[i].centre - stations[i - 1].centre;
      sum_ -= dot(stations[i].normal, cross(kUp, move));
      length_ += norm(move);
    }
  }
  bool rises_left() const { return sum_ > 0; }
  /// On a wall, the material is on the wall's side. Elsewhere it is on the side that is still uncut.
  bool is_wall() const { return std::abs(sum_) > std::sin(15 * kDegree) * length_; }

 private:
  double sum_ = 0, length_ = 0;
};

/// A pass on its own leans on the steeper of its two sides.
inline Pass directed(Pass pass, Direction direction) {
  SideSlope slope;
  slope.add(pass.stations);
  if (slope.rises_left() == (direction == Direction::kClimb)) std::reverse(pass.stations.begin(), pass.stations.end());
  pass.reversible = !slope.is_wall();
  return pass;
}

}  // namespace cusp
