#pragma once

#include "cutter/cone.hpp"
#include "cutter/contact.hpp"
#include "geometry/part.hpp"
#include "toolpath/finish.hpp"
#include "toolpath/region.hpp"

namespace cusp {

/// What a tool that tilts can do. The task's own cutter is then bare, and only stands for where the tool touches.
struct Tilting {
  /// The side of a triangle that faces the air; zero if either may.
  std::function<Vec3(int triangle)> outward;
  /// Whether some allowed orientation cuts a point of the finished surface. A plan is `generous` on the verge of reach.
  std::function<bool(const Vec3& point, const Vec3& normal, bool generous)> reaches;
  double corner = 0;  ///< of the real tool
  bool is_ball = true;
  /// For a tool that cuts a wider strip than the bare cutter: what it leaves on a point beside one that it touches.
  std::function<double(const Vec3& touch, const Vec3& normal, const Vec3& point)> left_beside = {};
};

/// What is to be finished, with what, and how well. Strategies plan it and the survey judges it.
struct Task {
  const Part& part;
  ContactModel contact;
  Region region;
  Finish finish;
  /// In rest finishing: what the earlier tools left on a point, up to a limit.
  std::function<double(const Vec3& point, double limit)> left_before = {};
  const Tilting* tilting = nullptr;

  bool cuts_strips() const { return tilting != nullptr && tilting->left_beside; }
  double radius() const { return contact.radius(); }
  /// The corner's radius. A sharp cutter counts as slightly round, to keep the work in bounds.
  double rounding() const { return std::max(contact.corner(), radius() / 8); }
  /// The distance between passes that only the corner cuts, on a plane.
  double corner_step() const { return finish.step(rounding()); }
  bool has_cone() const { return contact.core().taper > 0; }
  /// The usual distance between passes. A cone's point may need them closer than its rim does.
  double step() const {
    return has_cone() ? std::min(corner_step(), cone_step(contact.core(), finish.scallop)) : corner_step();
  }
  /// What the cutter at `centre` leaves on a point of the finished surface.
  double left_on(const Vec3& point, const Vec3& normal, const Vec3& centre) const {
    const double gap = contact.gap_to(point, centre);
    return has_cone() && gap > 0 ? std::max(gap, thickness_under(point - centre, contact.core(), normal)) : gap;
  }
};

}  // namespace cusp
