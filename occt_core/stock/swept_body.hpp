// The distance from a moving part of the tool to 64 points at once. The instruction set is chosen at run time.
#pragma once

#include <array>
#include <cstdint>

#include "base/frame.hpp"
#include "cutter/core.hpp"

namespace cusp {

/// A value at each point of a lattice of 4 x 4 x 4, with X running fastest.
using LatticeValues = std::array<float, 64>;

struct Lattice {
  Vec3 first, spacing;

  Vec3 point(int index) const {
    return first + Vec3{(index & 3) * spacing.x, (index >> 2 & 3) * spacing.y, (index >> 4) * spacing.z};
  }
};

/// The points within `corner` of a core, as it moves in a straight line and keeps its axis.
struct SweptBody {
  SweptBody(const Core& core, double corner, const Vec3& from, const Vec3& to, const Vec3& axis);

  /// Of all of it that lies within `margin` of a box. The core rises without end, so its own bounds would not do.
  Box bounds_within(const Box& box, double margin) const;

  /// One bit for each point that is nearer than `limit`.
  std::uint64_t points_within(const Lattice& lattice, double limit) const;

  /// Raises each signed distance to the depth of its point in the body, up to `limit`. Returns the least of them.
  float subtract_from(const Lattice& lattice, double limit, LatticeValues& distances) const;

  /// A point with a negative distance is the middle of a ball of stock of that radius. Gives how far each such ball
  /// enters the body, and returns the most.
  float overlaps(const Lattice& lattice, const LatticeValues& distances, LatticeValues& depths) const;

  Core core;
  double corner;
  Vec3 origin;    ///< the bottom of the core, at the lower end of the move
  Frame frame;    ///< Z is the axis, and the move lies in the plane of X and Z
  float run = 0;  ///< along X, to the higher end
  float rise = 0;
  float sine = 0, cosine = 1;  ///< of the slope of the core's bottom
};

}  // namespace cusp
