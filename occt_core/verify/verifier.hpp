// The one check of a program: what was read of its text, against part, stock, fixtures and machine.
#pragma once

#include "readback/reading.hpp"
#include "setup/collision_scene.hpp"
#include "verify/findings.hpp"
#include "verify/tool_use.hpp"

namespace cusp {

/// All that the verifier takes on trust.
struct VerifierSetup {
  const Workpiece& workpiece;
  CollisionScene& scene;  ///< of that workpiece
  const Machine* machine = nullptr;
  Mounting mounting = {};
  std::optional<Vec3> work_position = {};
  bool knows_pivot = false;  ///< or else it is taken to be at the program's zero
  std::span<const ToolUse> uses = {};
};

/// `runs` are those of the reading and the uses. Throws InputError or Cancelled.
Findings verify_runs(const Reading& reading, std::span<const Run> runs, const VerifierSetup& setup, Progress& progress);

}  // namespace cusp
