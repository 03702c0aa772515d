#include "job/verify_job.hpp"

#include <fmt/core.h>

#include <map>
#include <set>

#include "base/errors.hpp"
#include "base/files.hpp"

#include "base/text.hpp"
#include "job/working.hpp"
#include "machine/cycle_time.hpp"
#include "machine/profile.hpp"

#include "machine/swivel.hpp"

#include "job/verification.hpp"
#include "setup/tilting.hpp"
#include "verify/approach.hpp"
#include "verify/runs.hpp"

namespace cusp {
namespace {

constexpr int kMostMegabytes = 512;

Reading read_file_back(const std::filesystem::path& program, const Result& result, std::span<const ToolUse> uses) {
  std::string bytes = read_file(program, kMostMegabytes);
  try {
    Reading reading = reading_of(std::move(bytes), result, uses);
    if (!reading.runs.empty()) return reading;
    if (reading.unread.empty()) throw InputError("it has no move with X, Y and Z all known");
    throw InputError(fmt::format("it has no moves that can be followed; line {}: {}", reading.unread[0].line,
                                 reading.unread[0].text));
  } catch (const InputError& error) {
    throw InputError(fmt::format("cannot read {}: {}", program.string(), error.what()));
  }
}

/// One for each operation, in the same order.
std::vector<ToolUse> uses_of(const Job& job) {
  std::vector<ToolUse> uses;
  for (const Operation& operation : job.operations) {
    const Cutter cutter = cutter_of(operation.settings);
    if (use_at(uses, cutter.number, 0) != nullptr)
      throw InputError(fmt::format("T{} is named twice; number each tool, as in 2=ball:3", cutter.number));
    uses.push_back({cutter, operation.settings});
  }
  return uses;
}

/// Drops the runs of tools that were not named, and remarks on them.
void match_tools(std::vector<ToolUse>& uses, Reading& reading) {
  std::set<int> called;
  for (const Toolpath& run : reading.runs) called.insert(run.cutter.number);
  // One tool without a number stands for the only one that is called, and one tool at all for one that never is.
  const bool unnumbered = uses[0].settings.tool.find('=') == std::string::npos;
  if (uses.size() == 1 && (called.contains(0) || (unnumbered && called.size() == 1)) &&
      *called.begin() != uses[0].cutter.number) {
    const ToolUse same = uses[0];
    uses.push_back(same);
    uses.back().cutter.number = *called.begin();
  }
  std::erase_if(reading.runs, [&](const Toolpath& run) {
    const int number = run.cutter.number;
    if (use_at(uses, number, 0) != nullptr) return false;
    if (called.erase(number) > 0) {
      reading.unread.push_back(
          {run.moves.front().line,
           number == 0 ? "moves before the first tool call are not judged"
                       : fmt::format("T{0} is not named, so its moves are not judged; add --tool {0}=ball:D", number)});
    }
    return true;
  });
  if (reading.runs.empty()) throw InputError(reading.unread.back().text);
}

/// Where the tool goes under the part, that is held by its end, and the table is square to the rotary axis.
Vec3 table_normal(const std::optional<Machine>& machine, std::span<const Toolpath> runs) {
  for (const Toolpath& run : runs) {
    const auto is_under = [&](const Move& move) { return run.frame.outward(move.axis).z < -0.9; };
    if (machine && std::any_of(run.moves.begin(), run.moves.end(), is_under))
      return Swivel(*machine, {}).rotaries().at(0).direction;
  }
  return kUp;
}

void measure(const Task& task, std::span<const Toolpath> runs, OperationResult& done, Progress& progress) {
  const Sweep sweep(runs, task.finish.tolerance / 100);
  Survey& found = done.survey = survey(task, sweep, {Purpose::kJudging}, progress);
  // The error of a share is largest near a half, so such a share is measured again with more points.
  if (found.held_share() * (1 - found.held_share()) > 0.002) {
    const Survey finer = survey(task, sweep, {Purpose::kAreas, 1, 8e5}, progress);
    std::tie(found.reachable_area, found.short_area, found.areas) =
        std::tie(finer.reachable_area, finer.short_area, finer.areas);
  }
  if (found.reachable_area == 0)
    throw InputError("the tool can reach nothing that is to be finished; check faces, slope, floor and up");
  done.summary = summarise(task, found, runs);
}

/// A tool that tilts answers for all that it could reach along the axes that the program gives it.
void measure_tilted(const Task& upright, const Surroundings& around, const std::vector<Vec3>& axes,
                    std::span<const Toolpath> runs, OperationResult& done, Progress& progress) {
  const Settings& settings = done.operation.settings;
  const PosedTool tool(runs.back().cutter, around);
  const double steepest = steepest_of(settings);
  const Approach approach(tool, axes,
                          tool.cutter().is_wheel ? Interval{90 - steepest, 90 + steepest} : contact_of(settings, 0),
                          fitting_depth(upright.part));
  const FaceSides sides(upright.part, *around.part, progress);
  const Tilting tilting = tilting_of(approach, sides);
  Task task = tilting_task(upright, tilting, tilting.corner);
  if (around.up != kUp)
    task.contact = ContactModel(*around.part, {.radius = tilting.corner}, around.allowance, -1e9).bare();
  measure(task, runs, done, progress);
}

void verify(const std::filesystem::path& program, Result& result, Progress& progress) {
  Job& job = result.job;
  for (Operation& operation : job.operations)
    require_valid((operation = with_bit_read(operation)).settings, "finish", "machine");
  if (!job.settings.machine.empty()) result.machine = load_machine(job.settings.machine);
  progress.begin("reading the program");
  std::vector<ToolUse> uses = uses_of(job);
  Reading reading = read_file_back(program, result, uses);
  match_tools(uses, reading);
  const Vec3 up = table_normal(result.machine, reading.runs);
  for (ToolUse& use : uses) use.up = up;
  const bool has_wheel = std::any_of(uses.begin(), uses.end(), [](const ToolUse& use) { return use.cutter.is_wheel; });
  set_up_for(result,
             has_wheel || !std::all_of(reading.runs.begin(), reading.runs.end(), std::mem_fn(&Toolpath::is_three_axis)),
             progress);
  place_on_machine(result);
  CollisionScene scene(result.workpiece);
  const Verification verification = verification_of(reading, result, scene, uses, progress);
  add_verdict(verification, scene, uses, result, progress);

  progress.begin("measuring");
  OperationResult& done = result.operations.emplace_back();
  std::vector<Toolpath> runs;
  const ToolUse& last = *use_at(uses, reading.runs.back().cutter.number, 0);
  bool tilts = last.cutter.is_wheel;
  for (const Run& run : verification.runs) {
    if (run.is_transit) continue;
    runs.push_back(run.toolpath);
    tilts = tilts || (run.use == &last && !run.toolpath.is_three_axis());
  }
  done.operation = job.operations[std::min<std::size_t>(&last - uses.data(), job.operations.size() - 1)];
  done.operation.name = program.filename().string();
  done.operation.settings.tool = fmt::format("{}={}", std::max(1, last.cutter.number), cutter_text(last.cutter));
  const Task task = scene.task_for(done.operation.settings);
  if (tilts) {
    measure_tilted(task, surroundings_of(result.workpiece, scene, done.operation.settings, up),
                   cutting_axes(verification.runs, last, 0.04), runs, done, progress);
  } else {
    measure(task, runs, done, progress);
  }
  // The survey seeks gouges from the surface, and may come on one that was missed from the path.
  const std::vector<Gouge>& cuts = verification.findings.deepest;
  const Gouge deepest = *std::max_element(cuts.begin(), cuts.end(), [](auto& a, auto& b) { return a.depth < b.depth; });
  Place& gouge = done.summary.gouge;
  if (deepest.depth >= gouge.left) gouge = {deepest.point, deepest.depth, 0, deepest.line};
  if (deepest.depth <= task.finish.tolerance && gouge.left > task.finish.tolerance)
    list_faults({{gouge.point, gouge.left, gouge.line}}, "the tool cuts into the part", result.faults);
  if (const std::optional<Machine>& machine = result.machine) {
    result.minutes = done.summary.minutes = minutes_of(*machine, runs);
    result.minutes += tool_changes_in(runs) * machine->tool_change.seconds / 60 + index_minutes_of(*machine, runs);
  }
  done.toolpaths = std::move(runs);
  result.stages = progress.finish();
}

}  // namespace

Result verify_program(const Job& job, const std::filesystem::path& program, Progress& progress) {
  if (job.operations.empty()) throw InputError("a tool must be given");
  return worked_out(job, [&](Result& result) { verify(program, result, progress); });
}

}  // namespace cusp
