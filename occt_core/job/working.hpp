// What planning a job and verifying a program do alike.
#pragma once

#include <functional>

#include "job/result.hpp"

namespace cusp {

/// The result that `work` fills in, on the job's threads. A refusal gains any doubts about the unit.
Result worked_out(const Job& job, const std::function<void(Result&)>& work);

/// Sets up the result's workpiece and warns of its unit. A tool that `tilts` must tell a mesh's outside from its
/// inside.
void set_up_for(Result& result, bool tilts, Progress& progress);

}  // namespace cusp
