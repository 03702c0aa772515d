#pragma once

#include "operations/operation.hpp"
#include "setup/in_process_stock.hpp"

namespace cusp {

/// What is given to an operation in which the rotary axes move during the cut.
struct MultiaxisInput {
  const Operation& operation;
  const Workpiece& workpiece;
  const CollisionScene& scene;
  const Task& upright;  ///< the operation's task on three axes
  const RouteSettings& route;
  std::span<const Toolpath> finishing;  ///< all that may have cut to the surface
  InProcessStock* stock = nullptr;      ///< if the job has one
  bool is_roughed = false;
};

}  // namespace cusp
