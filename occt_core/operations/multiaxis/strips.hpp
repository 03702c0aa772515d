// A bull-nose cutter that leans into the feed: how far it must lean, and the strip that it then cuts.
#pragma once

#include "base/point_grid.hpp"
#include "operations/multiaxis/aiming.hpp"
#include "verify/face_sides.hpp"

namespace cusp {

/// The cutter grazes along the curve where its normal is square to the feed. Seen along the feed, that curve is not an
/// ellipse: it lies one corner radius outside the ellipse that the core's rim makes.
class Grazing {
 public:
  Grazing(const Cutter& cutter, const Lean& lean);

  /// What is left on a point that is `aside` to the left of the contact, and `above` its tangent plane.
  double left_at(double aside, double above) const;
  /// Of the strip on which at most `scallop` is left. The curvature across it is positive where the part is convex.
  double width(double scallop, double curvature) const;

 private:
  double corner_;
  Vec3 spoke_, quarter_;  // from the rim's middle: to its lowest point, and a quarter turn on. X is the feed
};

/// The most that a cutter leans to keep out of a hollow, in degrees.
inline constexpr double kSteepestLead = 45;

/// The ball that touches a cutter with this lead all round its rim. Where that ball fits, no part of the rim gouges.
inline double rolling_radius(const Cutter& cutter, double lead) {
  return cutter.flat / std::sin(lead * kDegree) + cutter.corner();
}

/// The least lead at each place that keeps the rim, front and rear, out of the part in any direction of feed.
class Leads {
 public:
  Leads(const Part& part, const PosedTool& tool, const FaceSides& sides, double least, Progress& progress);
  double at(const Vec3& point) const;

 private:
  double least_, reach_;
  PointGrid grid_;
  std::vector<double> leads_;
};

}  // namespace cusp
