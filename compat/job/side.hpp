#pragma once

#include "compat/job/magazine.hpp"
#include "compat/job/planning.hpp"
#include "compat/stock/stock.hpp"
#include "operations/work_plane.hpp"

namespace cusp {

/// A `WorkPlane` whose scene is called `bench`.
struct Side {
  const Workpiece& workpiece;
  Bench& bench;
  const Tilt* tilt;
  Stock& stock;
  const Stock& blank;
  bool is_roughed;
  double smallest_radius;
  std::span<const Toolpath> finishing;
};

/// `cut_work_plane`, with the deepest cut measured. Throws UnsafeError if a rapid move, the shank or the holder meets
/// stock that has been roughed.
OperationResult cut_side(const Operation& operation, const RouteSettings& route, const Side& side, const Share* share,
                         Magazine& magazine, Progress& progress);

}  // namespace cusp
