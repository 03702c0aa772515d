#include "simulation/proofs.hpp"

#include "base/point_grid.hpp"

namespace cusp {

std::size_t Proofs::place_of(const Vec3& point) const {
  const Cube cube = cube_of(point, cube_);
  return static_cast<std::size_t>(cube[0] + 23 * cube[1] + 541 * cube[2]) % kPlaces;
}

void Proofs::add_around(const Vec3& point, double radius) {
  Ball& known = places_[place_of(point)];
  if (radius > known.radius - distance(known.centre, point)) known = {point, radius};
}

void Proofs::add_cut(const Vec3& centre, double radius) {
  if (radius > 0) cuts_[count_++ % kCuts] = {centre, radius};
}

unsigned Proofs::cuts_at(const Vec3& point) const {
  unsigned bits = 0;
  for (const auto& [centre, radius] : cuts_)
    bits = 2 * bits + (dot(point - centre, point - centre) < square(radius) ? 1 : 0);
  return bits;
}

bool Proofs::cover(const Quad& quad) const {
  const auto& [a, b, c, d] = quad;
  const Vec3 middle = (a + b + c + d) / 4;
  // A ball that holds the corners holds all between. Across a cusp, each quarter may need its own.
  if (const unsigned at_a = cuts_at(a); at_a != 0) {
    const unsigned at_b = cuts_at(b), at_c = cuts_at(c), at_d = cuts_at(d);
    if ((at_a & at_b & at_c & at_d) != 0) return true;
    if (at_b != 0 && at_c != 0 && at_d != 0) {
      const unsigned inner = cuts_at(middle), ab = inner & cuts_at((a + b) / 2), ac = cuts_at((a + c) / 2),
                     bd = cuts_at((b + d) / 2), cd = inner & cuts_at((c + d) / 2);
      if ((at_a & ab & ac) != 0 && (at_b & ab & bd) != 0 && (at_c & cd & ac) != 0 && (at_d & cd & bd) != 0) return true;
    }
  }
  const Ball& known = places_[place_of(middle)];
  return std::all_of(quad.begin(), quad.end(), [&](const Vec3& corner) {
    return dot(corner - known.centre, corner - known.centre) < square(known.radius);
  });
}

}  // namespace cusp
