#pragma once

#include "base/vec3.hpp"

namespace cusp {

/// Axes that are turned about the program's zero.
struct Frame {
  Vec3 x{1, 0, 0}, y{0, 1, 0}, z = kUp;

  /// From coordinates in this frame to the part's, and back.
  Vec3 outward(const Vec3& p) const { return p.x * x + p.y * y + p.z * z; }
  Vec3 inward(const Vec3& p) const { return {dot(p, x), dot(p, y), dot(p, z)}; }
  /// Another frame, as seen from this one.
  Frame inward(const Frame& other) const { return {inward(other.x), inward(other.y), inward(other.z)}; }
  bool is_upright() const { return distance(x, {1, 0, 0}) + distance(z, kUp) < 1e-12; }
};

/// One of the frames whose Z is this unit vector.
inline Frame frame_along(const Vec3& z) {
  const Vec3 x = unit(across(std::abs(z.x) < 0.9 ? Vec3{1, 0, 0} : Vec3{0, 1, 0}, z));
  return {x, cross(z, x), z};
}

/// In radians, between unit vectors.
inline double angle_between(const Vec3& a, const Vec3& b) { return std::atan2(norm(cross(a, b)), dot(a, b)); }

}  // namespace cusp
