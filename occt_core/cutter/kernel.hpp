// The hot queries against a TriangleTree. The instruction set is chosen at run time.
#pragma once

#include "base/frame.hpp"
#include "cutter/core.hpp"
#include "cutter/triangle_tree.hpp"

namespace cusp {

/// A tree as it lies, or as seen from a turned frame. The places and the answers of a query are then in that frame.
struct TreeView {
  TreeView(const TriangleTree& seen) : tree(seen) {}
  TreeView(const TriangleTree& seen, const Frame& from) : tree(seen), frame(&from) {}

  Vec3 anchor() const { return frame ? frame->inward(tree.anchor()) : tree.anchor(); }

  const TriangleTree& tree;
  const Frame* frame = nullptr;
  /// A hint that a search for the nearest reaches only a hair past the mesh, if at all. It changes only the speed.
  bool is_grazed = false;
};

struct Hit {
  double value = 0;   ///< a height or a distance
  Vec3 point;         ///< on the triangle
  int triangle = -1;  ///< -1 if nothing bettered the starting value
};

/// The highest centre above `lowest` at which a ball over (x, y) touches a triangle.
Hit drop_ball(const TreeView& tree, double x, double y, double radius, double lowest);

/// The same for a level disc: the end of a shank or a holder.
Hit drop_disc(const TreeView& tree, double x, double y, double radius, double lowest);

/// The least distance below `limit` from `point` to a triangle. The search stops at any distance below `enough`.
Hit nearest_to_point(const TreeView& tree, const Vec3& point, double limit, double enough = 0);

/// The least distance below `limit` to a triangle from the half-line that rises from `centre`. Less the radius, this
/// is the clearance of a ball cutter and its shank. The search stops at any distance below `enough`.
Hit nearest_to_axis(const TreeView& tree, const Vec3& centre, double limit, double enough = 0);

/// The highest centre above `lowest` at which the points within `reach` of a core over (x, y) touch a triangle.
Hit drop_core(const TreeView& tree, double x, double y, const Core& core, double reach, double lowest);

/// The least gap below `limit` between a triangle and a core at `centre`; negative by the depth to which they overlap,
/// which for a half-line or a bare core is zero. The search stops at any gap below `enough`.
Hit nearest_to_core(const TreeView& tree, const Core& core, const Vec3& centre, double limit,
                    double enough = -kInfinity);

/// The same for all the places of a core with a shank that moves in a straight line. The hit is a point of the
/// triangle.
Hit nearest_to_sweep(const TreeView& tree, const Core& core, const Vec3& from, const Vec3& to, double limit,
                     double enough = -kInfinity);

/// The highest that any triangle reaches along a unit vector.
inline double height_along(const TriangleTree& tree, const Vec3& direction) {
  const Frame frame = frame_along(direction);
  return drop_disc({tree, frame}, 0, 0, 1e6, -kInfinity).value;
}

/// The instruction set in use, such as "AVX2".
const char* kernel_instructions();

/// Turns vector instructions off or on, for tests and benchmarks. No query may be running.
void use_vector_instructions(bool enabled);

}  // namespace cusp
