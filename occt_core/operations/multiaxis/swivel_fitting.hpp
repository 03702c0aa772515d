#pragma once

#include "base/progress.hpp"
#include "operations/multiaxis/context.hpp"

namespace cusp {

/// Cutting moves that follow one another without a lift.
struct Cut {
  Waypoint start;
  std::vector<Move> moves;
  Vec3 first_normal, last_normal;

  Waypoint end() const { return moves.empty() ? start : Waypoint{moves.back().to, moves.back().turns}; }
};

/// The few moves that stay within the finish's tolerance of the postures, as the machine really runs them. Each is
/// proved clear on its rounded coordinates. What cannot be is left out, and the cut ends there.
std::vector<Cut> fit_cuts(const MultiaxisContext& context, const std::vector<Postures>& passes, Progress& progress);

}  // namespace cusp
