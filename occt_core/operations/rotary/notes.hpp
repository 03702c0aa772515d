#pragma once

#include "operations/multiaxis/context.hpp"
#include "operations/operation.hpp"
#include "operations/rotary/profile_study.hpp"

namespace cusp {

/// Says where the axis would best lie, which tools fit, and what dressing a wheel does to the form that its passes cut.
/// The axis has been moved by `accepted` already.
void add_profile_notes(const ProfileStudy& study, const RotaryFrame& rotary, const Part& part, const Cutter& cutter,
                       const std::vector<Postures>& passes, const Vec3& accepted, OperationResult& done);

}  // namespace cusp
