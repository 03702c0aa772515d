#include "job/shop.hpp"

#include <fmt/core.h>

#include "base/errors.hpp"
#include "base/text.hpp"
#include "job/mill.hpp"
#include "job/planning.hpp"
#include "job/rough_planning.hpp"
#include "job/routing.hpp"
#include "job/steadying.hpp"
#include "machine/cycle_time.hpp"
#include "simulation/gouge_check.hpp"
#include "simulation/stray_check.hpp"
#include "stock/relief.hpp"

namespace cusp {
namespace {

HeightMap snapshot_of(const Stock& stock) {
  constexpr int kMostSamples = 240;
  const Stock coarse = stock.coarsened(kMostSamples);
  const double bottom = coarse.bounds().low.z;
  HeightMap map{coarse.place(0, 0) + bottom * kUp, coarse.cell(), coarse.columns(), {}};
  for (int row = 0; row < coarse.rows(); ++row) {
    for (int column = 0; column < coarse.columns(); ++column)
      map.heights.push_back(static_cast<float>(std::max(bottom, coarse.height(column, row))));
  }
  return map;
}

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

}  // namespace

Shop::Shop(const Job& job, const Workpiece& workpiece, const Machine& machine, Progress& progress)
    : workpiece_(workpiece),
      machine_(machine),
      progress_(progress),
      bench_(workpiece),
      magazine_(job, machine),
      finishing_(job.earlier) {
  bool roughs = false;
  for (const Operation& operation : job.operations) {
    smallest_radius_ = std::min(smallest_radius_, cutter_of(operation.settings).radius);
    roughs = roughs || operation.type == "rough";
  }
  if (!workpiece.stock || (!roughs && job.earlier.empty())) return;
  progress.begin("simulating");
  stock_ = blank_ = stock_of(workpiece.blank, smallest_radius_);
  for (const Toolpath& toolpath : job.earlier) {
    // A finishing path plunges into stock that nothing has roughed; roughing never does.
    const Loads loads = simulate(toolpath, stock_, progress);
    roughed_ =
        roughed_ || (loads.volume > 0 && loads.plunge.value < toolpath.cutter.radius / 10 && loads.rapid.value == 0);
  }
}

Stock Shop::skin_for(const Settings& settings) {
  const double thickness = settings.allowance + finish_depth_of(settings, cutter_of(settings)) / 4;
  Stock skin = skin_of(workpiece_.part, thickness, smallest_radius_);
  for (const Toolpath& toolpath : finishing_) skin.cut(toolpath, progress_);
  return skin;
}

OperationResult Shop::plan(const Operation& operation, const Task& task, const RouteSettings& route) {
  if (operation.type == "finish") return plan_finishing(operation, task, route, machine_, finishing_, progress_);
  const Levelling levelling = levelling_of(operation.settings, route.blank.cutter);
  const auto levelled = [&] {
    if (operation.type == "rough") return rough(task, route, levelling, stock_, progress_);
    if (roughed_) return finish_flats(task, route, levelling, stock_, blank_, finishing_, progress_);
    Stock skin = skin_for(operation.settings);
    const Vec3 margin = task.radius() * Vec3{1, 1, 0};
    const Box all{workpiece_.part.bounds.low - margin, workpiece_.part.bounds.high + margin + kUp};
    return finish_flats(task, route, levelling, skin,
                        Stock::box(workpiece_.stock.value_or(all), norm(all.size()) / 100), finishing_, progress_);
  };
  return result_of_levels(operation, task, workpiece_, levelled(), progress_);
}

void Shop::follow(OperationResult& done) {
  if (stock_.columns() == 0) return;
  progress_.begin("simulating");
  Loads loads;
  for (const Toolpath& toolpath : done.toolpaths)
    loads = simulate(toolpath, stock_, progress_, machine_.straight_rapids, loads);
  if (roughed_ && !done.toolpaths.empty()) {
    require_bearable(loads, done.operation, done.toolpaths[0].cutter);
    add_loads(loads, done.operation, done.toolpaths[0].cutter, done.summary);
  }
  done.stock = snapshot_of(stock_);
}

OperationResult Shop::run(const Operation& operation, const RouteSettings& route) {
  const Settings& settings = operation.settings;
  roughed_ = roughed_ || operation.type == "rough";
  const Task task = bench_.task_for(settings, roughed_ && operation.type == "finish" ? &stock_ : nullptr);
  RouteSettings placed = placed_route(route, settings, task, workpiece_);
  placed.stock = roughed_ ? &stock_ : nullptr;
  placed.life = magazine_.life_of(settings);
  OperationResult done = plan(operation, task, placed);
  if (roughed_ && operation.type != "rough") relieve(done, task, route, stock_, progress_);
  if (settings.steady) steady_operation(done, roughed_ ? stock_ : skin_for(settings), route, progress_);
  magazine_.share_out(done, task, placed, progress_);
  for (const Toolpath& toolpath : done.toolpaths) {
    if (!machine_.straight_rapids) require_rapids_clear(task, toolpath, progress_);
  }
  follow(done);
  if (workpiece_.stock && !roughed_)
    done.warnings.emplace_back("nothing here roughs the stock; rough it first, to within the clearance of the part");
  if (operation.type != "rough" || settings.allowance == 0)
    finishing_.insert(finishing_.end(), done.toolpaths.begin(), done.toolpaths.end());
  done.summary.speeds = speeds_of(settings, route.blank.cutter, machine_);
  done.summary.minutes = minutes_of(machine_, done.toolpaths);
  done.summary.idle_minutes = idle_minutes_of(machine_, done.toolpaths);
  return done;
}

}  // namespace cusp
