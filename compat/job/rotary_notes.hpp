#pragma once

#include "compat/job/result.hpp"
#include "compat/multiaxis/rig.hpp"
#include "compat/rotary/profile_study.hpp"
#include "operations/rotary/notes.hpp"

namespace cusp {

inline void tell_of_profile(const ProfileStudy& study, const Spit& spit, const Part& part, const Cutter& cutter,
                            const std::vector<Postures>& passes, const Vec3& accepted, OperationResult& done) {
  add_profile_notes(study, spit, part, cutter, passes, accepted, done);
}

}  // namespace cusp
