#pragma once

#include "compat/job/result.hpp"
#include "compat/linking/route.hpp"
#include "operations/finishing/planning.hpp"

namespace cusp {

inline void tell_of_no_cut(const Task& task, OperationResult& plan) { explain_empty_plan(task, plan); }

}  // namespace cusp
