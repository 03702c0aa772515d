#include "operations/finishing/planning.hpp"

#include <fmt/core.h>

#include "base/errors.hpp"
#include "base/parallel.hpp"
#include "base/text.hpp"
#include "geometry/outlines.hpp"
#include "machine/cycle_time.hpp"
#include "operations/finishing/mending.hpp"
#include "operations/work_plane.hpp"
#include "setup/tooling.hpp"
#include "verify/gouge_check.hpp"

namespace cusp {
namespace {

void adopt(const Task& task, Toolpath toolpath, const Sampling& sampling, OperationResult& plan, Progress& progress) {
  plan.toolpaths = {std::move(toolpath)};
  progress.begin("measuring");
  plan.survey = survey(task, Sweep(plan.toolpaths, task.finish.tolerance / 50), sampling, progress);
}

/// Leaves no toolpath if there is nothing to cut.
void mend_until_held(const Task& task, std::vector<Pass> passes, Direction direction, const RouteSettings& settings,
                     OperationResult& plan, Progress& progress) {
  plan.survey = survey_passes(task, passes, 0, progress);
  if (passes.empty() && plan.survey.holds(task.finish)) return;
  FitMemory memory;
  for (int round = 1;; ++round) {
    progress.begin("mending");
    passes = mend(task, std::move(passes), plan.survey, direction, round == 1, progress);
    if (passes.empty()) return;
    adopt(task, route(task, passes, settings, memory, progress), {.seed = round}, plan, progress);
    if (is_last_round(round, plan.survey, task.finish)) return;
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

/// Passes on a patch and its blend, which lifts them off the surface as they leave the patch.
Pattern blended_passes(const Settings& settings, Task task, const Share& share, const StrategySettings& strategy,
                       Progress& progress) {
  task.region.keep_to([&](const Vec3& point) { return std::max(0.0, share.outside(point) - share.blend); });
  Pattern pattern = strategy_passes(settings.strategy, task, strategy, progress);
  for_chunks(share.blend > 0 ? pattern.passes.size() : 0, 1, progress, [&](std::size_t i, std::size_t) {
    for (Station& station : pattern.passes[i].stations) {
      const double out = std::min(1.0, share.outside(touch_of(station, task.contact.reach())) / share.blend);
      const Vec3 lifted = station.centre + out * task.finish.scallop / 2 * station.normal;
      // In a crease, what leaves one side enters the other.
      if (out > 0 && task.contact.is_clear(lifted, 0)) station.centre = lifted;
    }
  });
  return pattern;
}

}  // namespace

decltype(Task::left_before) left_by(std::span<const Toolpath> earlier, const Finish& finish) {
  if (earlier.empty()) return {};
  std::vector<Toolpath> cones, others;
  double slant = 1;  // a cone's ridge is at most this many times as thick as it is far from the cone's flank
  for (const Toolpath& toolpath : earlier) {
    (toolpath.cutter.taper > 0 ? cones : others).push_back(toolpath);
    slant = std::max(slant, std::hypot(1, toolpath.cutter.taper));
  }
  const double error = finish.tolerance / 20;
  const auto sweeps = std::make_shared<const std::pair<Sweep, Sweep>>(Sweep(others, error), Sweep(cones, error));
  return [sweeps, slant](const Vec3& point, double limit) {
    const double left = sweeps->first.left_on(point, limit);
    return sweeps->second.empty() || left <= 0 ? left : std::min(left, slant * sweeps->second.left_on(point, left));
  };
}

Survey survey_passes(const Task& task, const std::vector<Pass>& passes, int seed, Progress& progress) {
  progress.begin("measuring");
  std::vector<Polyline> paths;
  for (const Pass& pass : passes) paths.push_back(centres_of(pass.stations));
  return survey(task, Sweep(std::move(paths), task.contact.core(), task.contact.corner()), {.seed = seed}, progress);
}

bool holds_with_margin(const Survey& found, const Finish& finish) {
  return found.held_share() >= 1 - 0.5 * Finish::kShortShare && found.peak.left <= 0.94 * finish.peak_limit();
}

bool is_last_round(int round, const Survey& found, const Finish& finish) {
  // Each survey of a rough relief may find one more speck within reach, and that alone is quickly mended.
  const bool only_peaks = !found.holds(finish) && found.held_share() >= 1 - Finish::kShortShare;
  return holds_with_margin(found, finish) || round >= (only_peaks ? 12 : 6);
}

void explain_empty_plan(const Task& task, OperationResult& plan) {
  if (!task.left_before || plan.survey.reachable_area == 0) refuse_as_empty(plan.operation.settings, plan.survey);
  plan.warnings.emplace_back("nothing is cut, since the earlier operations left nothing that this tool can reach");
}

OperationResult plan_finishing(const Operation& operation, const Task& whole, const RouteSettings& route_settings,
                               const Machine& machine, std::span<const Toolpath> earlier, const Share* share,
                               Progress& progress) {
  const Settings& settings = operation.settings;
  const bool is_pencil = settings.strategy == "pencil";
  Task judged = whole;
  if (settings.rest || is_pencil) judged.left_before = left_by(earlier, whole.finish);
  const Task unshared = settings.rest ? judged : whole;
  Task task = unshared;
  if (share != nullptr) {
    for (Task* own : {&task, &judged}) own->region.keep_to(share->outside);
  }

  StrategySettings strategy = strategy_of(settings, task.part);
  strategy.minutes = [&](std::vector<Pass> passes) {
    const Toolpath trial = route(task, std::move(passes), route_settings, progress);
    return minutes_of(machine, {&trial, 1});
  };
  Pattern pattern = share != nullptr ? blended_passes(settings, unshared, *share, strategy, progress)
                                     : strategy_passes(settings.strategy, task, strategy, progress);
  OperationResult plan{operation, {}, {}, {}};
  if (!strategy.is_fixed() && !is_pencil) {
    mend_until_held(task, std::move(pattern.passes), strategy.direction, route_settings, plan, progress);
  } else if (!pattern.passes.empty()) {
    adopt(judged, route(judged, pattern.passes, route_settings, progress), {Purpose::kJudging}, plan, progress);
  }
  if (plan.toolpaths.empty()) {
    if (share == nullptr) explain_empty_plan(task, plan);
  } else {
    progress.begin("checking for gouges");
    require_safe(task, plan.toolpaths[0], progress);
    if (const Spot& gouge = plan.survey.gouge; - gouge.left > task.finish.tolerance)
      throw UnsafeError(
          fmt::format("the tool would cut {:.4f} mm into the part at {}", -gouge.left, position_text(gouge.point)));
  }
  plan.summary = summarise(task, plan.survey, plan.toolpaths);
  if (settings.strategy == "waterline" && leaves_out_walls(task))
    pattern.notes.emplace_back("upright walls are left out; slope 0:90 takes them in");
  for (const std::string& note : pattern.notes)
    plan.summary.notes.push_back({plan.summary.notes.empty() ? "Pattern" : "", note});
  return plan;
}

StrategySettings strategy_of(const Settings& settings, const Part& part) {
  StrategySettings strategy;
  strategy.direction = settings.direction == "climb" ? Direction::kClimb : Direction::kConventional;
  if (settings.pattern != "spiral")
    strategy.joining = settings.pattern == "zigzag" ? Joining::kZigzag : Joining::kOneWay;
  strategy.from_peak = settings.start == "peak";
  strategy.start_edges = part_edges(part, settings.start_edges);
  if (!settings.centre.empty()) strategy.centre = Vec3{settings.centre[0], settings.centre[1], 0};
  std::tie(strategy.angle, strategy.steep_angle, strategy.overlap, strategy.fixed_stepover, strategy.fixed_z_step) =
      std::tie(settings.raster_angle, settings.steep_angle, settings.overlap, settings.fixed_stepover,
               settings.fixed_z_step);
  return strategy;
}

OperationResult plan_finish(const Operation& operation, const Task& task, const RouteSettings& route,
                            const WorkPlane& plane, const Share* share, Progress& progress) {
  return plan_finishing(operation, task, route, route.machine, plane.finishing, share, progress);
}

}  // namespace cusp
