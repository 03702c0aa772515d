#pragma once

#include "cutter/cutter.hpp"
#include "cutter/guard.hpp"
#include "cutter/kernel.hpp"

namespace cusp {

/// A cutter at rest against the part or the floor.
struct Contact {
  Vec3 centre;        ///< of the cutter
  Vec3 point;         ///< on the mesh
  Vec3 normal;        ///< from the point to the cutter's core
  int triangle = -1;  ///< -1 on the floor, or where the guard holds the cutter up
};

/// Where a cutter may be: `allowance` off the mesh, with its tip not below `floor`, and as the guard allows.
/// Positions are centres: the tip and its `lift`.
/// Strategies ask only this class about contact. Unless it is bare, all is clear above a clear position.
class ContactModel {
 public:
  ContactModel(const TriangleTree& tree, const Cutter& cutter, double allowance, double floor,
               const Guard* guard = nullptr);

  const TriangleTree& tree() const { return *tree_; }
  /// Null if there is none.
  const Guard* guard() const { return guard_; }
  double radius() const { return radius_; }
  double corner() const { return corner_; }
  const Core& core() const { return core_; }
  bool is_ball() const { return core_.radius == 0; }
  Vec3 lift() const { return corner_ * kUp; }
  double allowance() const { return allowance_; }
  double floor() const { return lowest_ - corner_; }
  /// From the core to the mesh, in contact. A sharp cutter stays a hair off, so that a contact has a direction.
  double reach() const { return std::max(corner_ + allowance_, kHair); }
  /// From a point of the finished surface to the centre of a cutter that touches it.
  Vec3 offset_for(const Vec3& normal) const { return corner_ * normal - core_.support(normal); }
  /// From the cutter at `centre` to a point, without the allowance; negative inside.
  double gap_to(const Vec3& point, const Vec3& centre) const { return core_.gap_to(point - centre) - corner_; }
  /// The same cutter, kept `gap` further from the mesh.
  ContactModel with_gap(double gap) const;
  /// The cutter alone, without shank or guard, which may so go under an overhang. It cannot be dropped.
  ContactModel bare() const;

  /// Lowers the cutter over (x, y) until it touches.
  Contact drop(double x, double y) const;
  /// The contact nearest to `centre`, found along the normal, which serves walls as well as floors.
  Contact settle(const Vec3& centre) const;
  /// The distance to the mesh, up to `limit`; negative in a gouge. The floor does not count.
  double clearance(const Vec3& centre, double limit) const { return nearest(centre, limit).value; }
  /// Where the mesh is nearest, if that is within `limit` of the cutter; the value is the clearance.
  Hit nearest(const Vec3& centre, double limit) const;
  /// The same anywhere along a straight move. The search stops at a clearance below `enough`.
  Hit nearest_along(const Vec3& from, const Vec3& to, double limit, double enough = -kInfinity) const;
  /// Whether the cutter is at most `depth` into the mesh. The floor does not count.
  bool is_clear(const Vec3& centre, double depth) const;
  /// How far the cutter must rise for the guard's gap, changed by `more`, to hold.
  double guard_rise(const Vec3& centre, double more = 0) const {
    return guard_ ? guard_->lowest(centre, guard_gap_ + more) - centre.z : 0;
  }
  /// Zero if there is no guard.
  double guard_gap() const { return guard_ ? guard_gap_ : 0; }
  bool is_above_floor(const Vec3& centre) const { return centre.z >= lowest_ - 1e-9; }

  /// The distance from a point to the mesh, up to `limit`.
  double distance_to_mesh(const Vec3& point, double limit) const {
    return nearest_to_point(*tree_, point, limit).value;
  }
  /// Whether a line up from `point` passes the mesh by `margin`.
  bool is_open_above(const Vec3& point, double margin) const {
    return nearest_to_axis(*tree_, point, margin, margin).triangle < 0;
  }
  /// A triangle that a line up from `point` meets, or -1.
  int triangle_over(const Vec3& point) const { return nearest_to_axis(*tree_, point, 1e-9, 1e-9).triangle; }

  /// The spacing of clear positions between which a straight move cannot cut deeper than `depth`.
  double safe_spacing(double depth) const { return std::sqrt(8 * std::max(corner_, kHair) * depth); }

 private:
  static constexpr double kHair = 1e-4;

  TreeView view_within(double clearance) const;

  const TriangleTree* tree_;
  Core core_;
  double radius_, corner_, allowance_;
  const Guard* guard_;
  double guard_gap_;
  double lowest_;  // the centre's height on the floor
};

}  // namespace cusp
