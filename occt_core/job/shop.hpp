// The operations of a job, one after another, each on the stock that those before it leave.
#pragma once

#include "job/magazine.hpp"
#include "linking/route.hpp"
#include "stock/stock.hpp"

namespace cusp {

class Shop {
 public:
  /// `job` holds the operations that will be asked for, with no `mill` among them.
  Shop(const Job& job, const Workpiece& workpiece, const Machine& machine, Progress& progress);

  /// Plans the next operation, and cuts it from the stock. Throws InputError, UnsafeError or Cancelled.
  OperationResult run(const Operation& operation, const RouteSettings& route);

 private:
  Stock skin_for(const Settings& settings);
  OperationResult plan(const Operation& operation, const Task& task, const RouteSettings& route);
  void follow(OperationResult& done);

  const Workpiece& workpiece_;
  const Machine& machine_;
  Progress& progress_;
  Bench bench_;
  Magazine magazine_;
  double smallest_radius_ = kInfinity;
  Stock blank_, stock_;
  /// Until something here roughs it, the stock is taken to have been roughed elsewhere, and nothing is judged by it.
  bool roughed_ = false;
  std::vector<Toolpath> finishing_;  // all that may have cut to the surface
};

}  // namespace cusp
