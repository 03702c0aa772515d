#pragma once

#include <memory>

#include "compat/job/indexing.hpp"
#include "compat/job/magazine.hpp"
#include "compat/stock/views.hpp"
#include "job/setup_planner.hpp"

namespace cusp {

/// A `SetupPlanner` that takes the earlier toolpaths from the job, and verifies each operation as it is planned.
class Shop {
 public:
  Shop(const Job& job, const Workpiece& workpiece, const Machine& machine, Progress& progress);

  /// Throws InputError, UnsafeError or Cancelled.
  OperationResult run(const Operation& operation, const RouteSettings& route);

 private:
  const Machine& machine_;
  Progress& progress_;
  std::shared_ptr<const Workpiece> start_;  // the planner keeps its address, which a move of the shop must not change
  Workpiece current_;                       // the same, with all that `run` has cut among its earlier toolpaths
  SetupPlanner planner_;
};

}  // namespace cusp
