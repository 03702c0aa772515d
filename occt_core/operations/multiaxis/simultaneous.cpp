#include "operations/multiaxis/simultaneous.hpp"

#include <fmt/core.h>

#include "base/errors.hpp"
#include "base/parallel.hpp"
#include "base/text.hpp"
#include "machine/rapids.hpp"
#include "operations/finishing/mending.hpp"
#include "operations/finishing/planning.hpp"
#include "operations/multiaxis/input.hpp"
#include "operations/multiaxis/strips.hpp"
#include "operations/multiaxis/swivel_links.hpp"
#include "operations/multiaxis/swivel_route.hpp"
#include "setup/tilting.hpp"
#include "verify/approach.hpp"

namespace cusp {
namespace {

constexpr double kLeastLead = 2;  // degrees, of a bull nose

Survey survey_cuts(const Task& task, const MultiaxisContext& context, const std::vector<Cut>& cuts, int seed,
                   Progress& progress) {
  progress.begin("measuring");
  const std::vector<Toolpath> paths = parallel_map(cuts.size(), 1, progress, [&](std::size_t i) {
    Toolpath path = context.route.blank;
    std::tie(path.swivels, path.start, path.start_turns, path.moves) =
        std::tuple(true, cuts[i].start.tip, cuts[i].start.turns, cuts[i].moves);
    path.start_axis = context.swivel.axis_at(path.start_turns);
    return as_run(context.route.machine, path);
  });
  return survey(task, Sweep(paths, context.stray()), {.seed = seed}, progress);
}

/// What aiming or its proof leaves out is mended by further cuts, so that those which stand need no second planning.
std::vector<Cut> cuts_that_hold(const Task& task, const MultiaxisContext& context, const Orientations& orientations,
                                const Aim& aim, std::vector<Pass> passes, Direction direction, Survey& found,
                                Progress& progress) {
  int seed = 0;
  for (; seed < 2 && !task.cuts_strips(); ++seed) {
    found = survey_passes(task, passes, seed, progress);
    if (holds_with_margin(found, task.finish)) break;
    progress.begin("mending");
    passes = mend(task, std::move(passes), found, direction, seed == 0, progress);
  }
  std::vector<Cut> cuts;
  for (int round = 1;; ++round) {
    std::vector<Cut> more = cuts_along(task, context, orientations, aim, std::move(passes), progress);
    if (more.empty() && round > 1) return cuts;
    cuts.insert(cuts.end(), std::make_move_iterator(more.begin()), std::make_move_iterator(more.end()));
    found = survey_cuts(task, context, cuts = wound(context.swivel, std::move(cuts)), seed + round, progress);
    if (is_last_round(round, found, task.finish)) return cuts;
    progress.begin("mending");
    passes = mend(task, {}, found, direction, round < 3, progress);
  }
}

/// The stock is not cut as the tool goes, so this errs towards too much.
void judge_stock(const MultiaxisContext& context, const Toolpath& run, OperationResult& done, Progress& progress) {
  const Cutter& cutter = context.tool.cutter();
  const double depth = std::min(finish_depth_of(done.operation.settings, cutter), 0.9 * cutter.corner());
  const std::vector<int> verdicts = parallel_map(run.moves.size(), 512, progress, [&](std::size_t i) {
    const auto is_deeper = [&](double limit) {
      return context.is_near_stock(waypoint_before(run, i), waypoint_before(run, i + 1), -limit);
    };
    return is_deeper(depth) ? (is_deeper(cutter.corner()) ? 2 : 1) : 0;
  });
  const auto worst = std::max_element(verdicts.begin(), verdicts.end());
  const std::string text = fmt::format(
      "T{} ({}) would meet stock over {:g} mm thick at {}; rough there first, with axes 3+2 or a smaller tool",
      cutter.number, cutter_text(cutter), *worst == 2 ? cutter.corner() : depth,
      position_text(run.moves[worst - verdicts.begin()].to));
  if (*worst == 2) throw UnsafeError(text);
  if (*worst == 1) done.warnings.push_back(text);
}

}  // namespace

OperationResult plan_simultaneous(const Operation& operation, const Task& upright, const Surroundings& surroundings,
                                  const RouteSettings& route, std::span<const Toolpath> earlier,
                                  const StockModel* stock, bool is_roughed, Progress& progress) {
  progress.begin("feeling the surface");
  const Settings& settings = operation.settings;
  const Cutter& cutter = route.blank.cutter;
  Surroundings swaying = surroundings;
  swaying.sways = true;
  const PosedTool tool(cutter, swaying);
  const Swivel swivel(route.machine, route.blank.mounting);
  const MultiaxisContext context{tool, swivel, route, upright.finish, stock};
  const Orientations orientations(swivel, settings.tilt, 6, 10);
  if (orientations.axes().empty())
    throw InputError(fmt::format("the {} cannot tilt the tool from {:g} to {:g} degrees", excerpt(route.machine.title),
                                 settings.tilt.low, settings.tilt.high));

  Aim aim{contact_of(settings, cutter.is_ball() ? settings.dead_centre : 0.5)};
  const FaceSides sides(upright.part, *surroundings.part, progress);
  const Approach approach(tool, orientations.axes(), aim.contact, fitting_depth(upright.part));
  Tilting tilting = tilting_of(approach, sides);
  std::optional<Leads> leads;
  if (!cutter.is_ball()) {
    const Leads& field = leads.emplace(upright.part, tool, sides, settings.lead.value_or(kLeastLead), progress);
    aim.lean = [&](const Vec3& point) { return Lean{field.at(point), settings.side.value_or(0)}; };
    aim.both_ways = settings.pattern != "one-way";
    aim.backs = aim.both_ways && !settings.lead && !settings.side;
    tilting.left_beside = [&](const Vec3& touch, const Vec3& normal, const Vec3& point) {
      // Either side may be the left.
      const Grazing grazing(cutter, aim.lean(touch));
      const double aside = norm(across(point - touch, normal)), above = dot(point - touch, normal);
      return std::max(grazing.left_at(aside, above), settings.side ? grazing.left_at(-aside, above) : 0);
    };
  } else if (settings.lead || settings.side) {
    aim.lean = [&](const Vec3&) { return Lean{settings.lead.value_or(0), settings.side.value_or(0)}; };
  }
  Task task = tilting_task(upright, tilting, cutter.is_ball() ? cutter.radius : rolling_radius(cutter, kSteepestLead));
  if (settings.rest) task.left_before = left_by(earlier, task.finish);

  StrategySettings strategy = strategy_of(settings, task.part);
  strategy.minutes = [&](const std::vector<Pass>& passes) {
    double length = 0;
    for (const Pass& pass : passes) length += length_of(centres_of(pass.stations)) + 4 * cutter.radius;
    return length / route.feed;
  };
  if (task.cuts_strips()) strategy.joining = Joining::kOneWay;
  Pattern pattern = strategy_passes(settings.strategy, task, strategy, progress);
  OperationResult plan{operation, {}, {}, {}};
  std::vector<Cut> cuts;
  if (settings.strategy == "pencil") {
    cuts = wound(swivel, cuts_along(task, context, orientations, aim, std::move(pattern.passes), progress));
    plan.survey = survey_cuts(task, context, cuts, 0, progress);
  } else {
    cuts = cuts_that_hold(task, context, orientations, aim, std::move(pattern.passes), strategy.direction, plan.survey,
                          progress);
  }
  if (cuts.empty() && surroundings.stock != nullptr && plan.survey.reachable_area == 0 &&
      !plan.survey.guarded.empty()) {
    throw UnsafeError(
        fmt::format("T{} ({}) reaches nothing without its holder hitting the stock, the part or a fixture, as at {}; "
                    "rough more away first, or give it more stick-out",
                    cutter.number, cutter_text(cutter), position_text(plan.survey.guarded.front().point)));
  }
  if (cuts.empty()) {
    explain_empty_plan(task, plan);
  } else {
    progress.begin("linking");
    const Toolpath& toolpath = plan.toolpaths.emplace_back(link_cuts(context, cuts, progress));
    if (stock != nullptr && is_roughed) judge_stock(context, toolpath, plan, progress);
  }
  plan.summary = summarise(task, plan.survey, plan.toolpaths);
  for (const std::string& note : pattern.notes)
    plan.summary.notes.push_back({plan.summary.notes.empty() ? "Pattern" : "", note});
  if (!cutter.is_ball()) {
    const double least = settings.lead.value_or(kLeastLead);
    plan.summary.notes.push_back(
        {"Strips",
         fmt::format("{:.2f} mm wide on the flat at a lead of {:g} degrees; the lead rises in hollows",
                     Grazing(cutter, {least, settings.side.value_or(0)}).width(task.finish.scallop, 0), least)});
  }
  return plan;
}

OperationResult plan_five_axis(const MultiaxisInput& input, Progress& progress) {
  const Surroundings around = surroundings_of(input.workpiece, input.scene, input.operation.settings);
  const StockModel* stock = input.stock != nullptr ? &input.stock->solid(progress) : nullptr;
  const bool has_holder = !input.route.blank.cutter.collars.empty() || !around.spindle.empty();
  const StockObstacle obstacle =
      stock != nullptr && has_holder ? StockObstacle(*stock, around, progress) : StockObstacle();
  return plan_simultaneous(input.operation, input.upright, obstacle.added_to(around), input.route, input.finishing,
                           stock, input.is_roughed, progress);
}

}  // namespace cusp
