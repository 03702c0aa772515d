// Three-axis work in one frame, which is upright or tilted.
#pragma once

#include "operations/tool_wear.hpp"
#include "stock/height_field.hpp"

namespace cusp {

/// All is in the frame's coordinates.
struct WorkPlane {
  const Workpiece& workpiece;
  CollisionScene& scene;
  const TiltedPlane* tilt;
  HeightField& stock;
  const HeightField& blank;
  /// Until something roughs it, the stock is only kept clear of: the cutter's load in it is not judged.
  bool is_roughed;
  double smallest_radius;               ///< of the job's cutters
  std::span<const Toolpath> finishing;  ///< all that may have cut to the surface
};

/// Plans an operation, proves it, and cuts it from the stock. Throws InputError, UnsafeError or Cancelled.
OperationResult cut_work_plane(const Operation& operation, const RouteSettings& route, const WorkPlane& plane,
                               const Share* share, ToolWear& wear, Progress& progress);

/// What is taken to lie on a part that was roughed elsewhere: a thin skin, less what has been finished since.
HeightField assumed_stock(const Settings& settings, const WorkPlane& plane, Progress& progress);

}  // namespace cusp
