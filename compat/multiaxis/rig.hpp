#pragma once

#include "compat/linking/route_settings.hpp"
#include "compat/machine/swivel.hpp"
#include "compat/toolpath/finish.hpp"
#include "operations/multiaxis/context.hpp"

namespace cusp {

/// A `MultiaxisContext` that knows the stock only by a test of points.
struct Rig {
  const PosedTool& tool;
  const Swivel& swivel;
  const RouteSettings& route;
  Finish finish;
  std::function<bool(const Vec3& point)> is_stock = {};

  /// Without the stock. Of the functions that take a rig, those that heed the stock have overloads of their own.
  operator MultiaxisContext() const { return context(); }
  MultiaxisContext context(const StockModel* stock = nullptr) const { return {tool, swivel, route, finish, stock}; }

  Stance stance_of(const Posture& posture) const { return context().stance_of(posture); }
  double placed_depth() const { return context().placed_depth(); }
  double stray() const { return context().stray(); }
  Waypoint waypoint_of(const Stance& stance, const Turns& turns, const Vec3& normal = {}) const {
    return context().waypoint_of(stance, turns, normal);
  }
  bool is_clear(const Waypoint& from, const Waypoint& to, double gap = 0) const {
    return context().is_clear(from, to, gap);
  }
  bool is_way_out_clear(const Waypoint& from, const Waypoint& to) const { return context().is_way_out_clear(from, to); }
  Move move_to(const Waypoint& to, Motion motion, double feed) const { return context().move_to(to, motion, feed); }
};

}  // namespace cusp
