// The choice of the tool's axis along a pass.
#pragma once

#include <optional>

#include "base/progress.hpp"
#include "operations/multiaxis/context.hpp"
#include "operations/multiaxis/orientations.hpp"

namespace cusp {

/// From the normal, in degrees: forward into the feed, and to its left.
struct Lean {
  double lead = 0, side = 0;

  Vec3 axis_for(const Vec3& normal, const Vec3& heading) const;
};

struct Aim {
  Interval contact;  ///< the degrees that are allowed between the axis and the normal
  /// How the tool should lean at a point. Without it, the axis moves as little as keeps the contact well in range.
  std::function<Lean(const Vec3& point)> lean = {};
  /// Of a cutter that cuts strips: it may go either way along a pass, and may come back without turning its lean round.
  bool both_ways = false, backs = false;
};

/// The same pass, with the direction of feed as each posture's heading, taken over `reach` on either side.
Postures headed(Postures pass, double corner, double reach);

/// Fills in the turns of a pass. It is parted where no orientation is free, or the axis must jump round something.
std::vector<Postures> aimed(const MultiaxisContext& context, const Orientations& orientations, const Aim& aim,
                            Postures pass, Progress& progress);

}  // namespace cusp
