// What the verifier finds in a program.
#pragma once

#include <string_view>

#include "machine/limits.hpp"
#include "verify/gouge_check.hpp"
#include "verify/summary.hpp"

namespace cusp {

struct Findings {
  std::vector<Remark> faults;  ///< why the program is not proved safe
  std::vector<Remark> warnings;
  std::vector<SheetRow> notes;  ///< what the set-up must keep to
  std::vector<Gouge> deepest;   ///< the deepest cut into the part of each use of a tool
  std::optional<Vec3> platter;  ///< the middle of its top under the riser that is needed, if the job has not placed it
  bool swing_collides = false;  ///< whether a fault comes as the rotary axes turn with the tool retracted
};

/// One remark for each stretch of lines, the deepest stretches first. The faults are in order of their lines.
void list_faults(const std::vector<Gouge>& faults, std::string_view what, std::vector<Remark>& remarks,
                 std::string_view remedy = {});

}  // namespace cusp
