// Three-axis work in one frame, which is upright or tilted.
#pragma once

#include "job/magazine.hpp"
#include "job/planning.hpp"
#include "stock/stock.hpp"

namespace cusp {

/// All is in the frame's coordinates.
struct Side {
  const Workpiece& workpiece;
  Bench& bench;
  const Tilt* tilt;
  Stock& stock;
  const Stock& blank;
  /// Until something here roughs it, the stock is taken to have been roughed elsewhere, and nothing is judged by it.
  bool is_roughed;
  double smallest_radius;               ///< of the job's cutters
  std::span<const Toolpath> finishing;  ///< all that may have cut to the surface
};

/// Plans an operation, proves it, and cuts it from the stock. Throws InputError, UnsafeError or Cancelled.
OperationResult cut_side(const Operation& operation, const RouteSettings& route, const Side& side, const Share* share,
                         Magazine& magazine, Progress& progress);

}  // namespace cusp
