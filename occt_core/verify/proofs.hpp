// What a survey has learnt of the places where no peak can be too high.
#pragma once

#include <array>
#include <vector>

#include "geometry/mesh.hpp"

namespace cusp {

class Proofs {
 public:
  /// The corners of a flat cell, in the order (0,0), (1,0), (0,1), (1,1).
  using Quad = std::array<Vec3, 4>;

  /// `step` is the distance between passes.
  explicit Proofs(double step) : cube_(0.3 * step) {}

  /// The surface within `radius` of a point of it.
  void add_around(const Vec3& point, double radius);
  /// The surface within `radius` of a cutter's centre. Such a ball spans a whole pass, so the latest few are enough.
  void add_cut(const Vec3& centre, double radius);
  bool cover(const Quad& quad) const;
  /// A quicker test, which asks for one cut that holds all of it.
  bool cover_at_once(const Triangle& triangle) const;

 private:
  struct Ball {
    Vec3 centre;
    double radius = 0;
  };
  static constexpr std::size_t kCuts = 32, kPlaces = 1024;
  using Cuts = std::array<float, kCuts>;

  std::size_t place_of(const Vec3& point) const;
  /// The point's power with respect to each cut, which is negative inside it.
  Cuts powers_of(const Vec3& point) const;

  double cube_;
  std::vector<Ball> places_ = std::vector<Ball>(kPlaces);  // the best that is known of each, by a hash
  std::array<Ball, kCuts> cuts_;
  std::size_t count_ = 0;
  // The cuts again, for vector instructions: in single precision, and so measured from the latest one's centre.
  Vec3 origin_;
  Cuts x_{}, y_{}, z_{}, squared_radius_{};
};

}  // namespace cusp
