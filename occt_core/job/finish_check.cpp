#include "job/finish_check.hpp"

#include <algorithm>

#include "machine/swivel.hpp"
#include "operations/multiaxis/orientations.hpp"
#include "operations/rotary/rows.hpp"
#include "setup/in_process_stock.hpp"
#include "setup/tilting.hpp"
#include "verify/approach.hpp"
#include "verify/runs.hpp"

namespace cusp {
namespace {

void measure(const Task& task, OperationResult& done, Progress& progress) {
  progress.begin("measuring");
  const Sweep sweep(done.toolpaths, task.finish.tolerance / 100);
  Survey& found = done.survey = survey(task, sweep, {Purpose::kJudging}, progress);
  // The error of a share is largest near a half, so such a share is measured again with more points.
  if (found.held_share() * (1 - found.held_share()) > 0.002) {
    const Survey finer = survey(task, sweep, {Purpose::kAreas, 1, 8e5}, progress);
    std::tie(found.reachable_area, found.short_area, found.areas) =
        std::tie(finer.reachable_area, finer.short_area, finer.areas);
  }
  done.summary = summarise(task, found, done.toolpaths);
}

void measure_rotary(const Task& upright, const PosedTool& tool, const RotaryFrame& rotary, OperationResult& done,
                    Progress& progress) {
  const Region region = upright.region.with_overhangs();
  const Rows rows(upright.part, tool, rotary, region, upright.finish, steepest_of(done.operation.settings));
  const FaceSides sides(upright.part, *tool.surroundings().part, progress);
  const Tilting tilting = rows.tilting(sides);
  measure(rows.task(tilting), done, progress);
}

/// A tool that tilts answers for what it could reach along the `axes` that it cuts with. One that swivels has passed
/// through very many, so the point must be open along one of the `grid` as well.
void measure_tilted(const Task& upright, const PosedTool& tool, const std::vector<Vec3>& axes,
                    const std::vector<Vec3>& grid, OperationResult& done, Progress& progress) {
  const Settings& settings = done.operation.settings;
  const Surroundings& around = tool.surroundings();
  const double steepest = steepest_of(settings), depth = fitting_depth(upright.part);
  const Interval contact = tool.cutter().is_wheel ? Interval{90 - steepest, 90 + steepest} : contact_of(settings, 0);
  const Approach own(tool, axes, contact, depth);
  const Approach planned(tool, grid, contact_of(settings, tool.cutter().is_ball() ? settings.dead_centre : 0.5), depth);
  const FaceSides sides(upright.part, *around.part, progress);
  Tilting tilting = tilting_of(own, sides);
  tilting.reaches = [&](const Vec3& point, const Vec3& normal, bool generous) {
    return (grid.empty() || planned.reaches(point, normal, generous)) && own.reaches(point, normal, generous);
  };
  Task task = tilting_task(upright, tilting, tilting.corner);
  if (around.up != kUp)
    task.contact = ContactModel(*around.part, {.radius = tilting.corner}, around.allowance, -1e9).bare();
  measure(task, done, progress);
}

/// Whether a use of a tool cuts only as in rotary work: with a wheel, or with its axis through the table's.
bool is_rotary_work(const Machine& machine, std::span<const Run> runs, const ToolUse& use) {
  double radial = 0, cutting = 0;
  for (const Run& run : runs) {
    const Toolpath& path = run.toolpath;
    const Swivel swivel(machine, path.mounting);
    if (run.use != &use || run.is_transit) continue;
    if (swivel.table_axes() == 0) return false;
    const Axis& axis = swivel.rotaries()[0];
    for (std::size_t i = 0; i < path.moves.size(); ++i) {
      if (!run.may_cut[i]) continue;
      const Vec3 along = path.frame.outward(path.moves[i].axis),
                 spoke = across(path.frame.outward(path.moves[i].to) - axis.pivot, axis.direction);
      if (!use.cutter.is_wheel && std::abs(dot(along, axis.direction)) > 1e-4) return false;
      ++cutting;
      if (path.swivels && (use.cutter.is_wheel || norm(across(spoke, along)) < 0.05)) ++radial;
    }
  }
  // Leads and hops leave the radius.
  return radial > 0.7 * cutting;
}

/// With `is_held_off`, the holder keeps out of the stock as the tool first finds it.
OperationResult measured(bool is_held_off, const Operation& operation, const ToolUse& last, std::span<const Run> runs,
                         const Result& result, CollisionScene& scene, Progress& progress) {
  const Workpiece& workpiece = result.workpiece;
  const Settings& settings = operation.settings;
  OperationResult done{operation, {}, {}, {}};
  InProcessStock stock(workpiece.blank, std::max(last.cutter.radius, norm(workpiece.blank.box.size()) / 400));
  for (const Toolpath& toolpath : workpiece.earlier) stock.cut(toolpath);
  bool has_begun = false, tilts = last.cutter.is_wheel, swivels = false;
  for (const Run& run : runs) {
    if (run.is_transit) continue;
    done.toolpaths.push_back(run.toolpath);
    has_begun = has_begun || run.use == &last;
    if (is_held_off && !has_begun) stock.cut(run.toolpath);
    tilts = tilts || (run.use == &last && !run.toolpath.is_three_axis());
    swivels = swivels || (run.use == &last && run.toolpath.swivels);
  }

  const Task task = scene.task_for(settings, is_held_off && !tilts ? &stock.view_from({}, progress) : nullptr);
  if (!tilts) {
    measure(task, done, progress);
    return done;
  }
  const bool is_rotary = result.machine && is_rotary_work(*result.machine, runs, last);
  const std::optional<RotaryFrame> rotary =
      is_rotary ? std::optional(rotary_frame_of(*result.machine, done.toolpaths.back().mounting, last.cutter))
                : std::nullopt;
  Surroundings around = surroundings_of(workpiece, scene, settings, rotary ? rotary->along : last.up);
  const StockObstacle obstacle = is_held_off ? StockObstacle(stock.solid(progress), around, progress) : StockObstacle();
  around = obstacle.added_to(around);
  if (rotary) {
    measure_rotary(task, {last.cutter, rotary->about_axis(around)}, *rotary, done, progress);
    return done;
  }
  std::vector<Vec3> grid;
  if (swivels && result.machine && last.up == kUp && !last.cutter.is_wheel) {
    around.sways = true;
    grid = Orientations(Swivel(*result.machine, {}), settings.tilt, 6, 10).axes();
  }
  measure_tilted(task, {last.cutter, around}, cutting_axes(runs, last, 0.04), grid, done, progress);
  return done;
}

}  // namespace

OperationResult measured_finish(const Operation& operation, const ToolUse& last, std::span<const Run> runs,
                                const Result& result, CollisionScene& scene, Progress& progress) {
  OperationResult done = measured(false, operation, last, runs, result, scene, progress);
  if (done.summary.holds || !result.workpiece.stock || last.cutter.collars.empty()) return done;
  OperationResult held_off = measured(true, operation, last, runs, result, scene, progress);
  return held_off.survey.reachable_area > 0 ? std::move(held_off) : std::move(done);
}

}  // namespace cusp
