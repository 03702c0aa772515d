#pragma once

#include "job/result.hpp"
#include "multiaxis/rig.hpp"
#include "rotary/profile_study.hpp"

namespace cusp {

/// Says where the axis would best lie, which tools fit, and what dressing a wheel does to the form that its passes cut.
/// The axis has been moved by `accepted` already.
void tell_of_profile(const ProfileStudy& study, const Spit& spit, const Part& part, const Cutter& cutter,
                     const std::vector<Postures>& passes, const Vec3& accepted, OperationResult& done);

}  // namespace cusp
