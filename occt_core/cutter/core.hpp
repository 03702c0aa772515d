#pragma once

#include "base/vec3.hpp"

namespace cusp {

/// Every cutter is the points within its corner radius of a core: an upright cylinder without a top, whose bottom is
/// flat or comes to a point. A ball's core is a half-line. Points are measured from the middle of the bottom.
struct Core {
  double radius = 0;
  double taper = 0;      ///< the bottom's rise for each mm of radius
  double tip = 0;        ///< the radius of a flat on the point
  bool is_bare = false;  ///< without the shank: a point or a disc

  /// The width of the ring that slopes.
  double slant() const { return radius - tip; }

  /// Negative inside.
  double gap_to(const Vec3& point) const { return nearest_side(point).gap; }
  /// The direction in which the core leaves `point` fastest. It points down only from a bare one.
  Vec3 away_from(const Vec3& point) const { return nearest_side(point).away; }
  /// The point of the core that is first to meet a plane with this upward normal.
  Vec3 support(const Vec3& normal) const {
    const double lean = distance_xy(normal, {});
    if (lean <= 1e-7) return {};
    const double out = lean > taper * normal.z + 1e-7 ? radius : tip;
    return {-out * normal.x / lean, -out * normal.y / lean, taper * (out - tip)};
  }

 private:
  struct Side {
    double gap;
    Vec3 away;
  };

  Side nearest_side(const Vec3& point) const {
    if (is_bare) {
      const double out = distance_xy(point, {}), beyond = out > radius ? 1 - radius / out : 0;
      const Vec3 away{-beyond * point.x, -beyond * point.y, -point.z};
      return {norm(away), unit(away)};
    }
    const double out = std::max(0.0, distance_xy(point, {}) - tip), cosine = 1 / std::sqrt(1 + square(taper)),
                 sine = taper * cosine;
    const Vec3 inward = unit({-point.x, -point.y, 0});
    const double below = out * sine - point.z * cosine, along = out * cosine + point.z * sine;
    const double past = along - std::clamp(along, 0.0, slant() / cosine);
    if (point.z < taper * slant() && below > 0) {
      const double gap = std::hypot(below, past);
      return {gap, ((below * sine + past * cosine) * inward + (below * cosine - past * sine) * kUp) / gap};
    }
    return out - slant() > below ? Side{out - slant(), inward} : Side{below, sine * inward + cosine * kUp};
  }
};

}  // namespace cusp
