#pragma once

#include "cutter/contact.hpp"
#include "geometry/part.hpp"
#include "toolpath/finish.hpp"
#include "toolpath/region.hpp"

namespace cusp {

/// What is to be finished, with what, and how well. Strategies plan it and the survey judges it.
struct Task {
  const Part& part;
  ContactModel contact;
  Region region;
  Finish finish;
  /// In rest finishing: what the earlier tools left on a point, up to a limit.
  std::function<double(const Vec3& point, double limit)> left_before = {};

  double radius() const { return contact.radius(); }
  /// The corner's radius. A sharp cutter counts as slightly round, to keep the work in bounds.
  double rounding() const { return std::max(contact.corner(), radius() / 8); }
  /// The distance between passes that only the corner cuts, on a plane.
  double step() const { return finish.step(rounding()); }
};

}  // namespace cusp
