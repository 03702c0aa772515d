// Moves that cut nothing.
#pragma once

#include <span>
#include <vector>

#include "linking/clearance_zone.hpp"

namespace cusp {

inline constexpr double kLongestHop = 25;  // mm; further than this, no link runs low

/// The directions in which the tool leaves one cut and should arrive at the next. Zero where either may be any.
struct Headings {
  Vec3 out, in;
};

/// Finds the quickest safe way between two places of the tip, which must be rounded and must gouge nothing: a low hop
/// at the cutting feed, or a fast way over or round whatever lies between. The tool may always rise straight up, and it
/// covers the last of the way, where the gap cannot be kept, at the plunge feed. Each fast move is then proved to keep
/// the gap, wherever this machine's rapids may take it; if one does not, UnsafeError is thrown.
class IdlePlanner {
 public:
  /// It keeps the stock's address, and so sees each cut that is made in it. The stock may be null.
  IdlePlanner(const ContactModel& contact, const RouteSettings& settings, const HeightField* stock);

  /// Appends the way to `tip`. A toolpath without moves is begun above everything.
  void go_to(Toolpath& toolpath, const Vec3& tip) const;
  /// Appends the way up to above everything.
  void leave(Toolpath& toolpath) const;
  std::vector<Move> link(const Vec3& from, const Vec3& to, const Headings& headings = {}) const;

  const RouteSettings& settings() const { return settings_; }
  const ClearanceZone& air() const { return air_; }

 private:
  Vec3 rounded(const Vec3& point, std::initializer_list<Vec3> ends = {}) const;
  double seconds_of(const Vec3& from, const std::vector<Move>& moves) const;
  bool may_stray(const Vec3& from, const Vec3& to) const;
  bool is_clear(const Vec3& from, const Move& move) const;
  void require_holder_clear(const Vec3& from, const Vec3& to) const;
  void require_clear(const Vec3& from, std::span<const Move> moves) const;
  Box room_for(Box box, const Box& wanted) const;

  Polyline entry_to(const Vec3& tip) const;
  std::vector<Move> hop(const Vec3& from, const Vec3& to, const Headings& headings) const;
  Polyline quickest_crossing(const Vec3& from, const Vec3& to) const;
  std::vector<Move> moves_through(const Vec3& from, const Polyline& crossing, const Polyline& entry) const;

  RouteSettings settings_;
  ClearanceZone air_, low_air_;  // for fast moves, and for hops
};

}  // namespace cusp
