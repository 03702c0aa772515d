#pragma once

#include <span>
#include <vector>

#include "toolpath/fit_memory.hpp"

namespace cusp {

/// Replaces stations with the few lines and arcs that stay within the finish's tolerance of them and clear of the part.
/// It works on the coordinates that the program will hold, rounded to the resolution, so that what is checked is what
/// runs.
class Fitter {
 public:
  Fitter(const ContactModel& contact, const Finish& finish, const MoveLimits& limits);

  /// The tip of the cutter at a station, rounded along the surface and not into it.
  Vec3 tip_at(const Station& station) const;
  /// Moves from the first station's tip to the last one's.
  std::vector<Move> fit(std::span<const Station> stations, Motion motion) const;
  /// The same in two steps, so that the fits can be kept. Those in `known` are used wherever their stations recur.
  std::vector<Fit> fits_of(std::span<const Station> stations, const FitMemory& known) const;
  std::vector<Move> moves_of(std::span<const Fit> fits, const Station& last, Motion motion) const;

 private:
  struct Reach {
    std::size_t last = 0;
    Move move;
  };

  Fit first_fit(std::span<const Station> stations, const Vec3& from) const;
  Reach longest(std::span<const Station> stations, const Vec3& from, double sideways) const;
  std::optional<Move> move_through(std::span<const Station> stations, const Vec3& from, int axis,
                                   double sideways) const;
  std::optional<Arc> arc_through(const Vec3& from, const Vec3& middle, const Vec3& to, int axis) const;
  Vec3 rounded_tip(const Station& station, bool checked) const;
  bool is_clear(const Vec3& from, const Move& move) const;

  ContactModel contact_;
  Finish finish_;
  MoveLimits limits_;
  Vec3 lift_;  // from tip to centre
};

}  // namespace cusp
