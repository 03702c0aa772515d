#include "job/side.hpp"

#include <fmt/core.h>

#include "base/errors.hpp"
#include "base/text.hpp"
#include "job/mill.hpp"
#include "job/rough_planning.hpp"
#include "job/routing.hpp"
#include "job/steadying.hpp"
#include "simulation/gouge_check.hpp"
#include "simulation/stray_check.hpp"
#include "stock/relief.hpp"

namespace cusp {
namespace {

/// What a part that was roughed elsewhere is taken to have on it.
Stock skin_of(const Part& part, double thickness, double radius) {
  Blank skin{part.bounds, false, {}, {}, part.mesh};
  for (Vec3& point : skin.mesh.points) point.z += thickness;
  skin.mesh.points.push_back(part.bounds.low);
  return stock_of(skin, radius);
}

/// The section of a cut as wide as a finishing tool and as thick as it can take.
double bearable_section(const Settings& settings, const Cutter& cutter) {
  return 2 * cutter.radius * finish_depth_of(settings, cutter);
}

/// Adds layers to a finishing operation where the stock is too thick for it.
void relieve(OperationResult& done, const Task& task, const RouteSettings& route, const Stock& stock,
             Progress& progress) {
  if (done.toolpaths.empty()) return;
  progress.begin("simulating");
  Toolpath& toolpath = done.toolpaths.front();
  const Settings& settings = done.operation.settings;
  // The margin allows for windows that fall differently once there are layers.
  const std::vector<Window> overloads =
      overloads_of(toolpath, stock, 0.85 * bearable_section(settings, toolpath.cutter), progress);
  if (overloads.empty()) return;

  const double step = route.limits.resolution, length = lengths_of(toolpath).feed;
  const double layer = step * pieces_of(finish_depth_of(settings, toolpath.cutter) / 2, step);
  const Vec3 place = toolpath.moves[overloads.front().first].to;
  toolpath = relieved(toolpath, overloads, stock, {layer, route.feed, route.plunge_feed, step}, progress);
  require_safe(task, toolpath, progress);
  done.summary.moves = toolpath.moves.size();
  done.summary.lengths = lengths_of(toolpath);
  const double added = done.summary.lengths.feed - length;
  const std::string text =
      fmt::format("{:.0f} mm of layers keep T{} from taking too much at once in {} place{}, the first at {}", added,
                  toolpath.cutter.number, overloads.size(), overloads.size() == 1 ? "" : "s", position_text(place));
  done.summary.notes.push_back({"Thick stock", text});
  if (added > std::max(length / 2, route.feed)) done.warnings.push_back(text + "; roughing there first may be quicker");
}

void require_bearable(const Loads& loads, const Operation& operation, const Cutter& cutter) {
  const auto refuse = [&](const std::string& what, const Vec3& tip, std::string_view remedy) {
    throw UnsafeError(
        fmt::format("T{} ({}) would {} at {}{}", cutter.number, cutter_text(cutter), what, position_text(tip), remedy));
  };
  constexpr std::string_view kRough = "; rough there first, with this tool or a smaller one";
  if (loads.rapid.value > 0.005) refuse("meet the stock in a rapid move", loads.rapid.tip, "");
  if (loads.holder) refuse("touch the stock with its shank or holder", *loads.holder, kRough);
  if (loads.shank) refuse(fmt::format("meet stock above its {:g} mm of flute", cutter.flute), *loads.shank, kRough);
  if (operation.type == "rough") {
    if (loads.plunge.value > cutter.radius / 10) refuse("plunge into the stock", loads.plunge.tip, "");
    return;
  }
  const double depth = finish_depth_of(operation.settings, cutter), most = bearable_section(operation.settings, cutter);
  if (loads.section.value > most) {
    refuse(fmt::format("meet {:.1f} mm2 of stock, where a finish-depth of {:g} mm allows {:.1f},", loads.section.value,
                       depth, most),
           loads.section.tip, kRough);
  }
}

void add_loads(const Loads& loads, const Operation& operation, const Cutter& cutter, Summary& summary) {
  summary.notes.push_back(
      {"Removed", fmt::format("{:.2f} cm³, and at most {:.1f} mm² at once", loads.volume / 1000, loads.section.value)});
  summary.figures.insert(summary.figures.end(),
                         {{"removed_mm3", loads.volume}, {"peak_section_mm2", loads.section.value}});
  if (operation.type != "rough") return;
  const double engagement = 50 * loads.width.value / cutter.radius,
               air = 100 * loads.through_air / std::max(loads.cutting, 1e-9);
  summary.figures.insert(summary.figures.end(), {{"peak_engagement_percent", engagement}, {"air_percent", air}});
  if (loads.width.value == 0) return;
  summary.notes.push_back(
      {"Engagement", fmt::format("at most {:.0f}% of the diameter, at {}; the stepover is {:g}%", engagement,
                                 position_text(loads.width.tip), operation.settings.stepover.value_or(0))});
}

Stock skin_for(const Settings& settings, const Side& side, Progress& progress) {
  const double thickness = settings.allowance + finish_depth_of(settings, cutter_of(settings)) / 4;
  Stock skin = skin_of(side.workpiece.part, thickness, side.smallest_radius);
  for (const Toolpath& toolpath : side.finishing) {
    if (toolpath.is_three_axis()) skin.cut(toolpath, progress);
  }
  return skin;
}

OperationResult plan_levels(const Operation& operation, const Task& task, const RouteSettings& route, const Side& side,
                            Progress& progress) {
  const Workpiece& workpiece = side.workpiece;
  const Levelling levelling = levelling_of(operation.settings, route.blank.cutter);
  const auto levelled = [&] {
    if (operation.type == "rough") return rough(task, route, levelling, side.stock, progress);
    if (side.is_roughed) return finish_flats(task, route, levelling, side.stock, side.blank, side.finishing, progress);
    Stock skin = skin_for(operation.settings, side, progress);
    const Vec3 margin = task.radius() * Vec3{1, 1, 0};
    const Box all{workpiece.part.bounds.low - margin, workpiece.part.bounds.high + margin + kUp};
    return finish_flats(task, route, levelling, skin, Stock::box(workpiece.stock.value_or(all), norm(all.size()) / 100),
                        side.finishing, progress);
  };
  return result_of_levels(operation, task, workpiece, levelled(), progress);
}

void follow(OperationResult& done, const Side& side, const Machine& machine, Progress& progress) {
  if (side.stock.columns() == 0) return;
  progress.begin("simulating");
  Loads loads;
  for (const Toolpath& toolpath : done.toolpaths)
    loads = simulate(toolpath, side.stock, progress, machine.straight_rapids, loads);
  if (!side.is_roughed || done.toolpaths.empty()) return;
  require_bearable(loads, done.operation, done.toolpaths[0].cutter);
  add_loads(loads, done.operation, done.toolpaths[0].cutter, done.summary);
}

}  // namespace

OperationResult cut_side(const Operation& operation, const RouteSettings& route, const Side& side, const Share* share,
                         Magazine& magazine, Progress& progress) {
  const Settings& settings = operation.settings;
  const bool finishes = operation.type == "finish";
  const Task task = side.bench.task_for(settings, side.is_roughed && finishes ? &side.stock : nullptr, side.tilt);
  RouteSettings placed = placed_route(route, settings, task, side.workpiece);
  placed.stock = side.is_roughed ? &side.stock : nullptr;
  placed.life = magazine.life_of(settings);
  if (side.tilt != nullptr) placed.work_position.reset();  // the travels are checked once the frame is applied
  OperationResult done = finishes
                             ? plan_finishing(operation, task, placed, route.machine, side.finishing, share, progress)
                             : plan_levels(operation, task, placed, side, progress);
  if (side.is_roughed && operation.type != "rough") relieve(done, task, route, side.stock, progress);
  if (settings.steady)
    steady_operation(done, side.is_roughed ? side.stock : skin_for(settings, side, progress), route, progress);
  magazine.share_out(done, task, placed, progress);
  for (const Toolpath& toolpath : done.toolpaths) {
    if (!route.machine.straight_rapids) require_rapids_clear(task, toolpath, progress);
  }
  follow(done, side, route.machine, progress);
  return done;
}

}  // namespace cusp
