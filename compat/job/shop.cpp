#include "compat/job/shop.hpp"

#include "compat/adaptors/verified.hpp"
#include "machine/rapids.hpp"

namespace cusp {
namespace {

/// The workpiece of a result has them already.
Workpiece with_earlier(Workpiece workpiece, const Job& job, const Machine& machine) {
  if (!workpiece.earlier.empty()) return workpiece;
  for (const Toolpath& toolpath : job.earlier)
    workpiece.earlier.push_back(toolpath.swivels ? as_run(machine, toolpath) : toolpath);
  return workpiece;
}

}  // namespace

Shop::Shop(const Job& job, const Workpiece& workpiece, const Machine& machine, Progress& progress)
    : machine_(machine),
      progress_(progress),
      start_(std::make_shared<const Workpiece>(with_earlier(workpiece, job, machine))),
      current_(*start_),
      planner_(job, *start_, machine, progress) {}

OperationResult Shop::run(const Operation& operation, const RouteSettings& route) {
  OperationResult done = planner_.run(operation, route);
  for (Toolpath& toolpath : compat::verify_planned(done, current_, planner_.scene(), machine_, progress_))
    current_.earlier.push_back(std::move(toolpath));
  return done;
}

}  // namespace cusp
