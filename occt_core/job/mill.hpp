// From the operations that a user states to those that are planned.
#pragma once

#include "job/job.hpp"

namespace cusp {

/// One operation to be planned, with every default of roughing filled in.
struct Step {
  Operation operation;
  int mill = -1;  ///< which of the job's operations it is a step of, if that is a `mill`
};

/// The operation itself or, for `mill`, the steps that make the part with its tools. Throws InputError.
std::vector<Step> steps_of(const Operation& operation, int index);

/// `mill` takes its tools in this order: those with a flat bottom, then balls, then cones.
int rank_of(const Cutter& cutter);

/// Of the stock that a finishing tool can take.
double finish_depth_of(const Settings& settings, const Cutter& cutter);

}  // namespace cusp
