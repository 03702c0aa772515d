#include "verify/proofs.hpp"

#include "base/point_grid.hpp"

namespace cusp {
namespace {

/// Whether one cut holds all of some points, given their powers.
template <class Cuts, class... More>
bool share_a_cut(const Cuts& first, const More&... more) {
  int count = 0;
#pragma GCC unroll 1  // or it would not be vectorised
  for (std::size_t i = 0; i < first.size(); ++i) count += ((first[i] < 0) & ... & (more[i] < 0));
  return count > 0;
}

}  // namespace

std::size_t Proofs::place_of(const Vec3& point) const {
  const Cube cube = cube_of(point, cube_);
  return static_cast<std::size_t>(cube[0] + 23 * cube[1] + 541 * cube[2]) % kPlaces;
}

void Proofs::add_around(const Vec3& point, double radius) {
  Ball& known = places_[place_of(point)];
  if (radius > known.radius - distance(known.centre, point)) known = {point, radius};
}

void Proofs::add_cut(const Vec3& centre, double radius) {
  if (!(radius > 0)) return;
  cuts_[count_++ % kCuts] = {origin_ = centre, radius};
  for (std::size_t i = 0; i < kCuts; ++i) {
    const Vec3 at = cuts_[i].centre - origin_;
    const double rounding = 3e-7 * (std::abs(at.x) + std::abs(at.y) + std::abs(at.z) + cuts_[i].radius);
    x_[i] = static_cast<float>(at.x);
    y_[i] = static_cast<float>(at.y);
    z_[i] = static_cast<float>(at.z);
    squared_radius_[i] = static_cast<float>(square(std::max(0.0, cuts_[i].radius - rounding)));
  }
}

Proofs::Cuts Proofs::powers_of(const Vec3& point) const {
  const Vec3 at = point - origin_;
  const auto x = static_cast<float>(at.x), y = static_cast<float>(at.y), z = static_cast<float>(at.z);
  Cuts powers;
  for (std::size_t i = 0; i < kCuts; ++i)
    powers[i] = (x - x_[i]) * (x - x_[i]) + (y - y_[i]) * (y - y_[i]) + (z - z_[i]) * (z - z_[i]) - squared_radius_[i];
  return powers;
}

bool Proofs::cover_at_once(const Triangle& triangle) const {
  return share_a_cut(powers_of(triangle[0]), powers_of(triangle[1]), powers_of(triangle[2]));
}

bool Proofs::cover(const Quad& quad) const {
  const auto& [a, b, c, d] = quad;
  const Vec3 middle = (a + b + c + d) / 4;
  // A ball that holds the corners holds all between. Across a cusp, each quarter may need its own.
  const Cuts at_a = powers_of(a), at_b = powers_of(b), at_c = powers_of(c), at_d = powers_of(d);
  if (share_a_cut(at_a, at_b, at_c, at_d)) return true;
  if (share_a_cut(at_a) && share_a_cut(at_b) && share_a_cut(at_c) && share_a_cut(at_d)) {
    const Cuts inner = powers_of(middle), ab = powers_of((a + b) / 2), ac = powers_of((a + c) / 2),
               bd = powers_of((b + d) / 2), cd = powers_of((c + d) / 2);
    if (share_a_cut(at_a, inner, ab, ac) && share_a_cut(at_b, inner, ab, bd) && share_a_cut(at_c, inner, cd, ac) &&
        share_a_cut(at_d, inner, cd, bd))
      return true;
  }
  const Ball& known = places_[place_of(middle)];
  return std::all_of(quad.begin(), quad.end(), [&](const Vec3& corner) {
    return dot(corner - known.centre, corner - known.centre) < square(known.radius);
  });
}

}  // namespace cusp
