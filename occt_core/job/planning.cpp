#include "job/planning.hpp"

#include <fmt/core.h>

#include "base/errors.hpp"
#include "base/text.hpp"
#include "milling/mending.hpp"
#include "milling/scallop.hpp"
#include "simulation/gouge_check.hpp"

namespace cusp {
namespace {

constexpr int kMostMendings = 6;

Survey survey_passes(const Task& task, const std::vector<Pass>& passes, Progress& progress) {
  progress.begin("measuring");
  std::vector<Polyline> paths;
  for (const Pass& pass : passes) paths.push_back(centres_of(pass.stations));
  return survey(task, Sweep(std::move(paths), task.contact.core(), task.contact.corner()), {}, progress);
}

/// The survey samples the surface, so it must pass with room to spare for what lies between its samples.
bool holds_with_margin(const Survey& found, const Finish& finish) {
  return found.held_share() >= 1 - 0.5 * Finish::kShortShare && found.peak.left <= 0.94 * finish.peak_limit();
}

}  // namespace

OperationResult plan_finishing(const Operation& operation, const Task& task, const RouteSettings& settings,
                               const Machine& /*machine*/, std::span<const Toolpath> /*earlier*/, Progress& progress) {
  if (!task.contact.is_ball()) throw InputError("finishing takes a ball cutter");
  const Direction direction = operation.settings.direction == "climb" ? Direction::kClimb : Direction::kConventional;
  std::vector<Pass> passes = scallop_passes(task, direction, progress);
  OperationResult plan{operation, {{}}, survey_passes(task, passes, progress), {}};
  for (int round = 1; round <= kMostMendings; ++round) {
    progress.begin("mending");
    passes = mend(task, std::move(passes), plan.survey, round == 1, progress);
    if (passes.empty()) {
      throw InputError(
          plan.survey.guarded.empty()
              ? "the tool reaches nothing that is to be finished; check faces, slope, floor, up and the part's unit, "
                "or use a smaller tool"
              : "the tool reaches nothing that is to be finished, because its holder or a fixture is in the way");
    }
    plan.toolpaths[0] = route(task, passes, settings, progress);
    progress.begin("measuring");
    plan.survey = survey(task, Sweep(plan.toolpaths, task.finish.tolerance / 50), {.seed = round}, progress);
    if (holds_with_margin(plan.survey, task.finish)) break;
  }
  progress.begin("checking for gouges");
  require_safe(task, plan.toolpaths[0], progress);
  Spot& gouge = plan.survey.gouge;
  for (const Gouge& cut : gouges_of(task, plan.toolpaths[0], progress)) {
    if (cut.depth > -gouge.left) gouge = {cut.point, {}, -cut.depth};
  }
  if (-gouge.left > task.finish.tolerance) {
    throw UnsafeError(
        fmt::format("the tool would cut {:.4f} mm into the part at {}", -gouge.left, position_text(gouge.point)));
  }
  plan.summary = summarise(task, plan.survey, plan.toolpaths);
  return plan;
}

}  // namespace cusp
