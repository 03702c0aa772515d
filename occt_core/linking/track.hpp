#pragma once

#include <optional>
#include <vector>

#include "linking/route_settings.hpp"
#include "toolpath/task.hpp"

namespace cusp {

/// Where one cutter leaves a toolpath and the next takes it up. Places are distances along the toolpath.
struct Handover {
  double leave = 0, resume = 0;
  std::vector<Move> lead_out = {}, lead_in = {};
  Vec3 entry = {};  ///< the tip at which the next cutter begins
};

/// A toolpath, measured along its length.
class Track {
 public:
  Track(const Task& task, const Toolpath& toolpath, const RouteSettings& settings);

  /// The place at which a move begins; the number of moves gives the end.
  double start_of(std::size_t move) const { return starts_[move]; }
  /// The move in which a place lies.
  std::size_t move_at(double place) const;
  /// Of a lead, and also of the stretch that both cutters cut.
  double lead_length() const { return lead_; }

  /// The moves at whose start the path turns back between two places, as at the end of each row of a zigzag.
  std::vector<std::size_t> turns_between(double from, double to) const;
  /// The moves between two places. An end within a move is rounded.
  std::vector<Move> between(double from, double to) const;
  /// A handover on the surface, at or a little before `place`. Each lead follows the path while it curves away from it,
  /// so the one in runs through what has been cut, and the one out cuts less than the path would.
  /// Throws UnsafeError if none can be proved clear.
  Handover overlapping(double place, bool sideways) const;

 private:
  Vec3 rounded(const Vec3& point) const;
  double share_at(std::size_t move, double place) const;
  Vec3 point_at(double place) const;
  Interval feed_round(double place) const;
  std::optional<double> cut_near(double place) const;
  Polyline lead(double from, double to, bool sideways) const;
  bool is_clear(Vec3 from, const std::vector<Move>& moves) const;
  std::optional<Handover> try_at(double place, bool sideways) const;

  const Task& task_;
  const Toolpath& path_;
  double resolution_, feed_, lead_;
  std::vector<double> starts_;
};

}  // namespace cusp
