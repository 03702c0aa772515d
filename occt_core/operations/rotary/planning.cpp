#include "operations/rotary/planning.hpp"

#include <fmt/core.h>

#include "base/errors.hpp"
#include "base/text.hpp"
#include "machine/rapids.hpp"
#include "operations/finishing/planning.hpp"
#include "operations/multiaxis/input.hpp"

#include "operations/multiaxis/swivel_links.hpp"
#include "operations/rotary/notes.hpp"
#include "operations/rotary/removal.hpp"
#include "operations/rotary/rows.hpp"
#include "operations/steadying.hpp"
#include "setup/tilting.hpp"
#include "verify/face_sides.hpp"

namespace cusp {
namespace {

constexpr int kMostMendings = 5, kMostOffsets = 500;

ProfileStudy study_of(const Settings& settings, const Part& part, const TriangleTree& tree, const RotaryFrame& rotary,
                      Progress& progress) {
  progress.begin("studying the sections");
  Interval heights = rotary.heights_of(part.mesh);
  if (rotary.along == kUp)
    heights = {std::max(heights.low, settings.lowest.value_or(-kInfinity)),
               std::min(heights.high, settings.highest.value_or(kInfinity))};
  return {part, tree, rotary, heights, steepest_of(settings), progress};
}

/// A row goes between each two that leave too much, and beyond an end that does: the search for the ends may step over
/// a narrow chamfer.
std::vector<double> mended(const std::vector<double>& heights, const Task& task, const PosedTool& tool,
                           const RotaryFrame& rotary, const Survey& found) {
  std::vector<double> excess(heights.size() + 1);
  Interval ends{heights.back(), heights.front()};
  for (const Spot& spot : found.shortfalls) {
    if (spot.left <= task.finish.held_limit()) continue;
    const double height = dot(tool.touching(spot.point, unit(spot.centre - spot.point), kUp).centre, rotary.along);
    const auto gap = std::lower_bound(heights.begin(), heights.end(), height, std::greater()) - heights.begin();
    excess[gap] += spot.left > 0.9 * task.finish.peak_limit() ? kInfinity : spot.area;
    ends = {std::min(ends.low, height), std::max(ends.high, height)};
  }
  const double bearable = 0.3 * Finish::kShortShare * found.reachable_area / static_cast<double>(heights.size());
  std::vector<double> more;
  if (excess.front() > bearable && ends.high > heights.front() + task.step() / 20) more.push_back(ends.high);
  more.push_back(heights.front());
  for (std::size_t i = 1; i < heights.size(); ++i) {
    if (excess[i] > bearable) more.push_back((heights[i - 1] + heights[i]) / 2);
    more.push_back(heights[i]);
  }
  if (excess.back() > bearable && ends.low < heights.back() - task.step() / 20) more.push_back(ends.low);
  return more;
}

std::vector<double> within(std::vector<double> heights, const Interval& range) {
  for (double& height : heights) height = std::clamp(height, range.low, range.high);
  heights.erase(std::unique(heights.begin(), heights.end()), heights.end());
  return heights;
}

class RotaryPlanner {
 public:
  RotaryPlanner(const MultiaxisInput& input, Progress& progress)
      : settings_(input.operation.settings),
        workpiece_(input.workpiece),
        route_(input.route),
        progress_(progress),
        cutter_(route_.blank.cutter),
        swivel_(route_.machine, route_.blank.mounting),
        rotary_(rotary_frame_of(route_.machine, route_.blank.mounting, cutter_)),
        around_(rotary_.about_axis(surroundings_of(workpiece_, input.scene, settings_, rotary_.along))),
        upright_(input.upright),
        region_(upright_.region.with_overhangs()),
        pattern_{settings_.pattern == "spiral", settings_.pattern == "zigzag",
                 strategy_of(settings_, upright_.part).direction},
        plan_{input.operation, {}, {}, {}},
        in_process_(input.stock) {}

  OperationResult run() {
    const ProfileStudy study = study_of(settings_, upright_.part, *around_.part, rotary_, progress_);
    if (in_process_ != nullptr) {
      rough();
    } else if (settings_.steady) {
      set_bar(*around_.part, upright_.part.mesh, settings_.allowance + finish_depth_of(settings_, cutter_) / 4);
    }
    const std::vector<Postures> passes = finish();
    plan_.summary.notes.insert(plan_.summary.notes.end(), notes_.begin(), notes_.end());
    if (settings_.steady) add_steady_notes(bites_, plan_);
    add_profile_notes(study, rotary_, upright_.part, cutter_, passes, workpiece_.accepted_shift, plan_);
    return std::move(plan_);
  }

 private:
  void set_bar(const TriangleTree& tree, const Mesh& mesh, double skin) {
    progress_.begin("simulating");
    double radius = 0;
    for (const Vec3& point : mesh.points) radius = std::max(radius, rotary_.radius_of(point));
    bar_ = std::make_unique<RadialField>(rotary_, tree, rotary_.heights_of(mesh), radius + skin, skin,
                                         cutter_.corner() / 12, progress_);
  }

  /// Cuts the passes from the bar, and keeps what `trims` leaves of them.
  std::vector<Postures> removed(const MultiaxisContext& context, std::vector<Postures> passes, bool trims) {
    if (!bar_) return passes;
    progress_.begin("simulating");
    const Steadying limits{{settings_.feed_range.low / 100, settings_.feed_range.high / 100}, route_.machine.max_feed};
    return cut_from(*bar_, context, std::move(passes), trims, settings_.steady ? &limits : nullptr, bites_, progress_);
  }

  Toolpath linked(const MultiaxisContext& context, const std::vector<Cut>& cuts) {
    progress_.begin("linking");
    return link_cuts(context, wound(swivel_, cuts), progress_);
  }

  StockObstacle obstacle_now() const {
    const bool has_holder = !cutter_.collars.empty() || !around_.spindle.empty();
    return stock_ && has_holder ? StockObstacle(*stock_, around_, progress_) : StockObstacle();
  }

  void rough() {
    const Mesh blank = mesh_of(workpiece_.blank);
    set_bar(TriangleTree(blank), blank, 0);
    stock_ = in_process_->solid(progress_);
    if (in_process_->is_cut()) bar_->lower_to(*stock_, progress_);
    const double last = settings_.rough_allowance.value_or(settings_.allowance + 0.3);
    const double stepdown = settings_.stepdown.value_or(std::min(cutter_.corner() / 2, cutter_.flute));
    const double thickest = bar_->thickest_on(*around_.part, rotary_.heights_of(upright_.part.mesh), progress_);
    if (last < settings_.allowance) throw InputError("rough-allowance is less than the allowance");
    if (thickest - settings_.allowance > cutter_.flute && !cutter_.is_wheel)
      throw UnsafeError(fmt::format("the stock is {:.1f} mm thick, and the flute of T{} is only {:g} mm long", thickest,
                                    cutter_.number, cutter_.flute));
    for (const Collar& collar : cutter_.collars) {
      // The bar stays whole beyond the rows' ends.
      if (thickest + around_.gap > (cutter_.is_wheel ? cutter_.radius - collar.radius : collar.height))
        throw UnsafeError(fmt::format("the stock is {:.1f} mm thick, so the shank or holder of T{} could hit it",
                                      thickest, cutter_.number));
    }
    const int offsets = thickest > last + 0.05 ? pieces_of(thickest - last, stepdown) : 0;
    if (offsets > kMostOffsets)
      throw InputError(fmt::format("that stepdown makes over {} offsets; raise it", kMostOffsets));
    const Finish loose{upright_.finish.scallop,
                       std::max(upright_.finish.tolerance, std::min((last - settings_.allowance) / 10, 0.05))};
    // Where the bar runs on beyond the part it stays whole, so the outer offsets need not wrap round that end.
    const Interval part = rotary_.heights_of(upright_.part.mesh), bar = rotary_.heights_of(blank);
    const double wrap = thickest + 2 * cutter_.corner(), end = last + cutter_.corner();
    const Interval worked{bar.low < part.low - wrap ? part.low - end : -kInfinity,
                          bar.high > part.high + wrap ? part.high + end : kInfinity};
    std::vector<Cut> cuts;
    const StockObstacle obstacle = obstacle_now();
    Surroundings around = obstacle.added_to(around_);
    for (int i = offsets; i-- > 0;) {
      progress_.begin("roughing");
      around.allowance = std::lerp(last, thickest, 1.0 * i / offsets);
      const PosedTool tool(cutter_, around);
      const MultiaxisContext context{tool, swivel_, route_, loose};
      const Rows rows(upright_.part, tool, rotary_, region_, loose, 89);
      const double step = settings_.stepover.value_or(30) / 100 * 2 * cutter_.corner();
      const std::vector<Postures> passes =
          removed(context, rows.passes_at(within(rows.even_heights(step), worked), pattern_, progress_), true);
      for (Cut& cut : fit_cuts(context, passes, progress_)) cuts.push_back(std::move(cut));
    }
    if (cuts.empty()) return notes_.push_back({"Roughing", "none is needed"});
    const PosedTool tool(cutter_, around);
    const MultiaxisContext context{tool, swivel_, route_, loose, &*stock_};
    const Toolpath& toolpath = plan_.toolpaths.emplace_back(linked(context, cuts));
    progress_.begin("simulating");
    stock_->cut(cutter_, tool_moves_of(as_run(route_.machine, toolpath, 0.005)), progress_);
    notes_.push_back({"Roughing", fmt::format("{} offsets, {:.2f} mm apart, down to {:g} mm, in {:.0f} mm of cuts",
                                              offsets, (thickest - last) / offsets, last, lengths_of(toolpath).feed)});
  }

  std::vector<Postures> finish() {
    const Part& part = upright_.part;
    const StockObstacle obstacle = obstacle_now();
    const PosedTool tool(cutter_, obstacle.added_to(around_));
    const Rows rows(part, tool, rotary_, region_, upright_.finish, steepest_of(settings_));
    const FaceSides sides(part, *around_.part, progress_);
    const Tilting tilting = rows.tilting(sides);
    const Task task = rows.task(tilting);
    const MultiaxisContext context{tool, swivel_, route_, task.finish, stock_ ? &*stock_ : nullptr};
    progress_.begin("spacing passes");
    std::vector<double> heights = rows.spaced_heights(progress_);
    std::vector<Postures> passes;
    const auto plan_and_survey = [&](int seed) {
      progress_.begin("fitting moves");
      const std::vector<Cut> cuts = fit_cuts(context, passes, progress_);
      if (cuts.empty())
        throw InputError(
            "the tool reaches nothing from the rotary axis's radii; check up, origin, pivot, floor and the holder");
      Toolpath toolpath = linked(context, cuts);
      const Toolpath run = as_run(route_.machine, toolpath);
      progress_.begin("measuring");
      plan_.survey = survey(task, Sweep({&run, 1}, context.stray()), {.seed = seed}, progress_);
      return toolpath;
    };
    Toolpath toolpath;
    for (int round = 0;; ++round) {
      progress_.begin("spacing passes");
      passes = rows.passes_at(heights, pattern_, progress_);
      toolpath = plan_and_survey(round);
      if (round == kMostMendings || holds_with_margin(plan_.survey, task.finish)) break;
      std::vector<double> more = mended(heights, task, tool, rotary_, plan_.survey);
      if (more.size() == heights.size()) break;
      heights = std::move(more);
    }
    if (settings_.steady) {
      passes = removed(context, std::move(passes), false);
      toolpath = plan_and_survey(kMostMendings + 1);
    }
    plan_.toolpaths.push_back(std::move(toolpath));
    if (plan_.toolpaths.size() > 1) plan_.survey.bound = 0;  // it is no yardstick for roughing
    plan_.summary = summarise(task, plan_.survey, plan_.toolpaths);
    plan_.summary.notes.push_back({"Rows", fmt::format("{}, from {:.3f} down to {:.3f} along the axis", heights.size(),
                                                       heights.front(), heights.back())});
    return passes;
  }

  const Settings& settings_;
  const Workpiece& workpiece_;
  const RouteSettings& route_;
  Progress& progress_;
  const Cutter& cutter_;
  Swivel swivel_;
  RotaryFrame rotary_;
  Surroundings around_;
  const Task& upright_;
  Region region_;
  Rows::Pattern pattern_;
  OperationResult plan_;
  InProcessStock* in_process_;
  std::optional<StockModel> stock_;  // as this operation's roughing leaves it
  std::unique_ptr<RadialField> bar_;
  std::vector<Bite> bites_;
  std::vector<SheetRow> notes_;
};

}  // namespace

Vec3 best_axis_shift(const Operation& operation, const Workpiece& workpiece, const RouteSettings& route,
                     Progress& progress) {
  const RotaryFrame rotary = rotary_frame_of(route.machine, route.blank.mounting, route.blank.cutter);
  Vec3 shift =
      study_of(operation.settings, workpiece.part, TriangleTree(workpiece.part.mesh), rotary, progress).best_shift();
  for (int i = 0; i < 3; ++i) shift[i] = std::round(1000 * shift[i]) / 1000;
  return shift;
}

OperationResult plan_rotary(const MultiaxisInput& input, Progress& progress) {
  return RotaryPlanner(input, progress).run();
}

}  // namespace cusp
