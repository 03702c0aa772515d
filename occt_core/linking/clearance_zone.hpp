#pragma once

#include <vector>

#include "cutter/contact.hpp"
#include "linking/route_settings.hpp"

namespace cusp {

/// Where the tip may be while cutter, shank and holder keep a gap from the part, the fixtures, the stock and the floor.
/// Above any such place, all is open. Only X and Y of a place count where a height is asked for.
class ClearanceZone {
 public:
  /// Nothing is open below `bottom`. The stock may be null.
  ClearanceZone(const ContactModel& contact, const RouteSettings& settings, const HeightField* stock, double gap,
                double bottom);

  double gap() const { return gap_; }
  /// The height from which all is open.
  double plane() const { return plane_; }

  double lowest(const Vec3& place) const;
  /// For each of the equal pieces of a line, a height that is open all along it.
  std::vector<double> profile(const Vec3& from, const Vec3& to) const;
  /// A height that is open all along a line. The search ends at any height over `enough`.
  double lowest_along(const Vec3& from, const Vec3& to, double enough = kInfinity) const;
  /// The same for the rectangle that has the line for a diagonal.
  double lowest_within(const Vec3& from, const Vec3& to, double enough = kInfinity) const;

  /// Proves that a straight move keeps the share `share` of the gap. It sweeps the tool, and so checks the heights
  /// above, which come from drops.
  bool is_clear(const Vec3& from, const Vec3& to, double share) const;
  /// Whether a shank wider than the cutter, and the holder, miss the stock on a move in which the cutter may cut it.
  bool is_holder_clear(const Span& tips) const;

 private:
  /// The tool's resting height, raised so that it holds within `spread` of the place if those round about do too.
  double drop(const Vec3& place, double spread) const;
  int pieces_along(const Vec3& from, const Vec3& to) const;

  ContactModel contact_;  // with the gap
  Cutter cutter_;
  const HeightField* stock_;
  double gap_, rounding_, bottom_, plane_;
};

}  // namespace cusp
