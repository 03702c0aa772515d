#include "job/planning.hpp"

#include <fmt/core.h>

#include "base/errors.hpp"
#include "base/text.hpp"
#include "job/tooling.hpp"
#include "machine/cycle_time.hpp"
#include "milling/mending.hpp"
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

void route_and_survey(const Task& task, const std::vector<Pass>& passes, const RouteSettings& settings,
                      const Sampling& sampling, OperationResult& plan, Progress& progress) {
  plan.toolpaths = {route(task, passes, settings, progress)};
  progress.begin("measuring");
  plan.survey = survey(task, Sweep(plan.toolpaths, task.finish.tolerance / 50), sampling, progress);
}

/// Leaves no toolpath if there is nothing to cut.
void mend_until_held(const Task& task, std::vector<Pass> passes, Direction direction, const RouteSettings& settings,
                     OperationResult& plan, Progress& progress) {
  plan.survey = survey_passes(task, passes, progress);
  if (passes.empty() && plan.survey.holds(task.finish)) return;
  for (int round = 1; round <= kMostMendings; ++round) {
    progress.begin("mending");
    passes = mend(task, std::move(passes), plan.survey, direction, round == 1, progress);
    if (passes.empty()) return;
    route_and_survey(task, passes, settings, {.seed = round}, plan, progress);
    if (holds_with_margin(plan.survey, task.finish)) break;
  }
}

void require_no_gouge(const Task& task, const Toolpath& toolpath, Spot& gouge, Progress& progress) {
  progress.begin("checking for gouges");
  require_safe(task, toolpath, progress);
  for (const Gouge& cut : gouges_of(task, toolpath, progress)) {
    if (cut.depth > -gouge.left) gouge = {cut.point, {}, -cut.depth};
  }
  if (-gouge.left > task.finish.tolerance) {
    throw UnsafeError(
        fmt::format("the tool would cut {:.4f} mm into the part at {}", -gouge.left, position_text(gouge.point)));
  }
}

bool leaves_out_walls(const Task& task) {
  if (task.region.has_slope(Vec3{1, 0, 0})) return false;
  for (std::size_t i = 0; i < task.part.mesh.triangles.size(); ++i) {
    const Vec3 normal = area_normal(task.part.mesh.corners(i));
    if (std::abs(normal.z) < 1e-4 * norm(normal) && task.region.has_face(task.part.face_of(static_cast<int>(i))))
      return true;
  }
  return false;
}

[[noreturn]] void refuse_as_empty(const Settings& settings, const Survey& survey) {
  if (settings.strategy == "pencil")
    throw InputError("there is no crease for a pencil pass: the tool touches in one place everywhere");
  if (settings.fixed_z_step)
    throw InputError(
        "no waterline meets the surface that is to be finished: it is level or out of the tool's reach, or its walls "
        "are upright and need slope 0:90");
  throw InputError(
      survey.guarded.empty()
          ? "the tool reaches nothing that is to be finished; check faces, slope, floor, up and the part's unit, "
            "or use a smaller tool"
          : "the tool reaches nothing that is to be finished, because its holder or a fixture is in the way");
}

}  // namespace

OperationResult plan_finishing(const Operation& operation, const Task& whole, const RouteSettings& route_settings,
                               const Machine& machine, std::span<const Toolpath> earlier, Progress& progress) {
  const Settings& settings = operation.settings;
  const bool is_pencil = settings.strategy == "pencil";
  const Sweep before(settings.rest || is_pencil ? earlier : earlier.first(0), whole.finish.tolerance / 20);
  Task judged = whole;
  if (!before.empty())
    judged.left_before = [&](const Vec3& point, double limit) { return before.left_on(point, limit); };
  const Task& task = settings.rest ? judged : whole;

  StrategySettings strategy = strategy_of(settings, task.part);
  strategy.minutes = [&](std::vector<Pass> passes) {
    const Toolpath trial = route(task, std::move(passes), route_settings, progress);
    return minutes_of(machine, {&trial, 1});
  };
  Pattern pattern = strategy_passes(settings.strategy, task, strategy, progress);
  OperationResult plan{operation, {}, {}, {}};
  if (!strategy.is_fixed() && !is_pencil) {
    mend_until_held(task, std::move(pattern.passes), strategy.direction, route_settings, plan, progress);
  } else if (!pattern.passes.empty()) {
    route_and_survey(judged, pattern.passes, route_settings, {Purpose::kJudging}, plan, progress);
  }
  if (plan.toolpaths.empty()) {
    if (!task.left_before || plan.survey.reachable_area == 0) refuse_as_empty(settings, plan.survey);
    plan.warnings.emplace_back("nothing is cut, since the earlier operations left nothing that this tool can reach");
  } else {
    require_no_gouge(task, plan.toolpaths[0], plan.survey.gouge, progress);
  }
  plan.summary = summarise(task, plan.survey, plan.toolpaths);
  if (settings.strategy == "waterline" && leaves_out_walls(task))
    pattern.notes.emplace_back("upright walls are left out; slope 0:90 takes them in");
  for (const std::string& note : pattern.notes)
    plan.summary.notes.push_back({plan.summary.notes.empty() ? "Pattern" : "", note});
  return plan;
}

}  // namespace cusp
