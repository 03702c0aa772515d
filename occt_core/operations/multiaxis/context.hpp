// What the planning of a tool that swivels works with.
#pragma once

#include <functional>
#include <vector>

#include "linking/route_settings.hpp"
#include "machine/swivel.hpp"
#include "stock/stock_model.hpp"
#include "toolpath/finish.hpp"

namespace cusp {

/// The tool at work: where it touches the finished surface, and how the rotary axes stand.
struct Posture {
  Vec3 point, normal;
  RotaryAngles turns = {};
  double feed = 0;    ///< on the way here; 0 for the route's
  Vec3 heading = {};  ///< that a lead leans towards
};
using Postures = std::vector<Posture>;

struct MultiaxisContext {
  const PosedTool& tool;
  const Swivel& swivel;
  const RouteSettings& route;
  Finish finish;
  const StockModel* stock = nullptr;  ///< as the cuts find it, if the job has one

  Stance stance_of(const Posture& posture) const {
    return tool.touching(posture.point, posture.normal, swivel.axis_at(posture.turns));
  }
  /// How far the cutter may be into the mesh where it is put, and anywhere on a move.
  double placed_depth() const { return finish.fit_depth(); }
  double stray() const { return 0.02 * finish.tolerance; }

  /// The nearest waypoint that a program can hold, rounded along the surface with this normal and not into it.
  Waypoint waypoint_of(const Stance& stance, const RotaryAngles& turns, const Vec3& normal = {}) const;
  /// Proves one move, as the machine runs it, to keep `gap` from the part; with none, to keep to the tolerance.
  bool is_clear(const Waypoint& from, const Waypoint& to, double gap = 0) const;
  /// Whether any of the tool comes within `gap` of the stock on one move. A negative gap lies within the cutter.
  bool is_near_stock(const Waypoint& from, const Waypoint& to, double gap) const;
  /// As `is_clear`, for a move straight out from a cut, or in to it. It asks a little less, so that every cut can be
  /// left.
  bool is_way_out_clear(const Waypoint& from, const Waypoint& to) const {
    const std::array way{swivel.stance_at(from, tool.cutter()), swivel.stance_at(to, tool.cutter())};
    return !tool.clash_along(way, 0.7 * finish.tolerance, 0.25, 1.4 * finish.tolerance);
  }
  Move move_to(const Waypoint& to, Motion motion, double feed) const {
    return {.motion = motion, .to = to.tip, .feed = feed, .axis = swivel.axis_at(to.turns), .turns = to.turns};
  }
};

}  // namespace cusp
