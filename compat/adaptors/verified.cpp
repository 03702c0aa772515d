#include "compat/adaptors/verified.hpp"

#include "base/errors.hpp"
#include "machine/rapids.hpp"
#include "machine/swivel.hpp"
#include "verify/verifier.hpp"

namespace cusp::compat {

void note_cut(const Vec3& point, double depth, OperationResult& done) {
  if (depth > -done.survey.gouge.left) done.survey.gouge = {point, {}, -depth};
  if (depth > done.summary.gouge.left) done.summary.gouge = {point, depth};
}

std::vector<Toolpath> verify_planned(OperationResult& done, const Workpiece& workpiece, CollisionScene& scene,
                                     const Machine& machine, Progress& progress) {
  if (done.toolpaths.empty()) return {};
  ToolUse use{done.toolpaths.front().cutter, done.operation.settings};
  if (axis_mode_of(done.operation) == AxisMode::kRotary) use.up = Swivel(machine, {}).rotaries().at(0).direction;
  std::vector<Toolpath> toolpaths;
  std::vector<Run> runs;
  for (const Toolpath& toolpath : done.toolpaths) {
    Run& run = runs.emplace_back(Run{toolpaths.emplace_back(as_run(machine, toolpath)), &use});
    for (const Move& move : run.toolpath.moves) run.may_cut.push_back(move.motion != Motion::kRapid);
  }
  const Findings findings =
      verify_runs({}, runs, {.workpiece = workpiece, .scene = scene, .uses = {&use, 1}}, progress);
  if (!findings.faults.empty()) throw UnsafeError(findings.faults.front().text);
  note_cut(findings.deepest.front().point, findings.deepest.front().depth, done);
  return toolpaths;
}

}  // namespace cusp::compat
