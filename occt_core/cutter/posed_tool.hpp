// The whole tool in any orientation, against the part, the fixtures and the table.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "cutter/cutter.hpp"
#include "cutter/kernel.hpp"

namespace cusp {

struct Stance {
  Vec3 centre;
  Vec3 axis = kUp;  ///< from the tip to the holder
};

inline Stance between(const Stance& a, const Stance& b, double t) {
  return {lerp(a.centre, b.centre, t), unit(lerp(a.axis, b.axis, t))};
}

struct Surroundings {
  const TriangleTree *part = nullptr, *fixtures = nullptr;
  Vec3 middle;  ///< of a ball that holds the part, its stock and the fixtures
  double size = 0;
  double allowance = 0;
  double gap = 0;  ///< between a holder and anything, and between the cutter and a fixture
  Vec3 up = kUp;
  double floor = -kInfinity, table = -kInfinity;  ///< heights that the cutter and the holder stay above
  bool sways = false;  ///< the tool turns as it cuts, so its shank keeps further off the part the higher it is
  const TriangleTree* stock = nullptr;  ///< points on the stock that stands off the part; only collars keep off them
  double stock_spacing = 0;             ///< by which the stock may stand out between those points
  std::vector<Collar> spindle = {};     ///< its nose and the head, which keep off all that the holder does
  /// In place of `table`, those stay above the platter, and beyond its rim above its underside.
  struct Platter {
    Vec3 middle{0, 0, -kInfinity};  ///< of its top
    double radius = 0, thickness = 0;
  } platter = {};
};

enum class Clash : std::uint8_t { kPart, kHolder, kFixture, kFloor };

class PosedTool {
 public:
  PosedTool(Cutter cutter, const Surroundings& surroundings);

  const Cutter& cutter() const { return cutter_; }
  const Surroundings& surroundings() const { return around_; }
  Vec3 tip_of(const Stance& stance) const { return stance.centre - cutter_.corner() * stance.axis; }

  /// From the point of a surface that the cutter touches to its centre.
  Vec3 offset_for(const Vec3& normal, const Vec3& axis) const;
  Stance touching(const Vec3& point, const Vec3& normal, const Vec3& axis) const {
    return {point + offset_for(normal, axis), axis};
  }

  /// Where the mesh is nearest to cutter and shank, if that is within `limit`; the value is the clearance.
  Hit nearest(const Stance& stance, double limit) const;

  struct Room {
    double margin = -1;            ///< about the sine of the angle by which the tool may lean; negative if it clashes
    std::optional<Vec3> obstacle;  ///< a point that leaves it less than was asked for
  };
  /// The cutter may be `depth` into the mesh. The search stops at a margin under `margins.low`, and does not look
  /// beyond `margins.high`.
  Room room_at(const Stance& stance, double depth, const Interval& margins) const;
  /// Whether one point of the part would leave less than `margin`. This is far quicker than a search.
  bool is_blocked_by(const Vec3& point, const Stance& stance, double depth, double margin) const;

  /// Proves that on the way through these stances the cutter is at most `depth` into the mesh, which may be negative,
  /// and that holder and fixtures keep the share `share` of their gap. The cutter must have a corner radius.
  /// It may be `sunk` below the floor.
  std::optional<Clash> clash_along(std::span<const Stance> way, double depth, double share, double sunk = 0) const;
  /// What the holder or a fixture touches at one stance.
  std::optional<Clash> collision_at(const Stance& stance) const;

  /// The radians by which an axis may stray between two stances of such a way.
  static constexpr double kStray = 2e-5;

 private:
  /// The points within `reach` of a core that stands `rise` up the axis, and what they must not touch.
  struct Body {
    const TriangleTree* tree;
    Core core;
    double rise, reach;
    double lever;  // turns a margin into a distance; the cutter itself has none
    Clash clash;
  };

  Hit nearest_to(const Body& body, const Stance& stance, double limit, double enough) const;
  double least_for(const Body& body, double depth, double margin) const;
  bool is_above_floor(const Stance& stance, double depth, double gap) const;
  bool stays_off(const Body& body, std::span<const Stance> way, double least) const;

  Cutter cutter_;
  Surroundings around_;
  std::vector<Body> bodies_;  // the likeliest to clash first, and the cutter last
};

}  // namespace cusp
