// The head's envelope, and what it must not touch.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "machine/printer.hpp"

namespace cusp::additive {

/// A solid of revolution about the nozzle's axis, grown by a gap of a tenth of the height above the tip, up to 1 mm.
class Head {
 public:
  explicit Head(const Printer& printer);

  /// Zero below the tip.
  double radius_at(double height) const;
  /// The height of its lowest point over the bed; negative in a collision.
  double over_bed(const Vec3& tip, const Vec3& axis) const;
  /// The steepest that a surface may rise all round the upright tip, in radians.
  double free_slope() const;

 private:
  std::vector<HeadRing> rings_;
  Vec3 bed_centre_;
  double bed_radius_;
};

/// Points on what stands on the bed: the latest in each small cube, under a pyramid of coarser cubes.
class Obstacles {
 public:
  explicit Obstacles(const Box& room);

  /// Points outside the room are ignored.
  void add(const Vec3& point);
  void add(const Vec3& from, const Vec3& to);
  /// The side and the top of an upright cylinder that stands on Z0.
  void add_post(const Vec3& top, double radius);

  /// Whether any is inside the head.
  bool touch(const Head& head, const Vec3& tip, const Vec3& axis) const;

 private:
  using Index = std::array<int, 3>;
  struct Level {
    Index size;
    std::vector<std::uint16_t> cubes;  // 0 if empty; on the finest level, a flag and five bits of each coordinate

    std::size_t offset(const Index& at) const {
      return (static_cast<std::size_t>(at[2]) * size[1] + at[1]) * size[0] + at[0];
    }
  };

  Vec3 corner_;
  double side_;
  std::vector<Level> levels_;
};

}  // namespace cusp::additive
