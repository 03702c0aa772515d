// Measures what a path leaves on the part's exact surfaces.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "base/progress.hpp"
#include "toolpath/task.hpp"
#include "verify/sweep.hpp"

namespace cusp {

/// A point of the finished surface, allowance included, with too much left on it.
struct Spot {
  Vec3 point;
  Vec3 centre;      ///< of the cutter that would cut it
  double left = 0;  ///< capped at about the cutter's radius
  double area = 0;  ///< that it stands for
  Vec3 normal = kUp;
};

/// Areas are in mm², and all but `gouge` concern only the task's region.
struct Survey {
  double reachable_area = 0;
  double short_area = 0;          ///< of that, with more left than scallop plus tolerance
  double cusp = 0;                ///< the most that is left on the best 99.9% of it
  Spot peak;                      ///< the most that is left anywhere on it
  Spot gouge;                     ///< the deepest cut into any face, as a negative `left`
  double bound = 0;               ///< no ball's path for this scallop can be shorter; zero for other cutters
  std::vector<Spot> shortfalls;   ///< reachable, with more left than scallop plus half the tolerance
  std::vector<Spot> unreachable;  ///< open from above, but too tight for the cutter
  std::vector<Spot> guarded;      ///< the cutter fits, but its holder, a fixture or every allowed tilt is in the way
  static constexpr int kBins = 400;
  std::array<double, kBins + 1> areas{};  ///< by material left, from zero to the peak limit; the last is all above that

  double held_share() const { return reachable_area > 0 ? 1 - short_area / reachable_area : 0; }
  bool holds(const Finish& finish) const {
    return held_share() >= 1 - Finish::kShortShare && peak.left <= finish.peak_limit();
  }
};

enum class Purpose : std::uint8_t {
  kMending,  ///< maps each shortfall closely
  kJudging,  ///< searches only for the highest peak
  kAreas,    ///< searches for nothing
};

struct Sampling {
  Purpose purpose = Purpose::kMending;
  int seed = 0;        ///< another gives other points
  double cells = 1e5;  ///< the fewest; none is over 0.6 steps wide
};

/// Areas come from one random point in each cell. Cells that could hide a peak above the limit are searched further.
Survey survey(const Task& task, const Sweep& sweep, const Sampling& sampling, Progress& progress);

}  // namespace cusp
