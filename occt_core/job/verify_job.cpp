#include "job/verify_job.hpp"

#include <fmt/core.h>

#include <map>
#include <set>

#include "base/errors.hpp"
#include "base/files.hpp"
#include "base/point_grid.hpp"
#include "base/text.hpp"
#include "job/working.hpp"
#include "machine/cycle_time.hpp"
#include "machine/profile.hpp"
#include "machine/rapids.hpp"
#include "machine/swivel.hpp"
#include "readback/reading.hpp"
#include "setup/tilting.hpp"
#include "verify/approach.hpp"
#include "verify/swivel_check.hpp"

namespace cusp {
namespace {

constexpr int kMostMegabytes = 512;
constexpr std::size_t kMostListed = 20;

Reading reading_of(const std::filesystem::path& program, const Result& result) {
  std::string bytes = read_file(program, kMostMegabytes);
  try {
    Reading reading =
        read_program(std::move(bytes), result.machine ? &*result.machine : nullptr, mounting_of(result.job.settings));
    if (!reading.runs.empty()) return reading;
    if (reading.unread.empty()) throw InputError("it has no move with X, Y and Z all known");
    throw InputError(fmt::format("it has no moves that can be followed; line {}: {}", reading.unread[0].line,
                                 reading.unread[0].text));
  } catch (const InputError& error) {
    throw InputError(fmt::format("cannot read {}: {}", program.string(), error.what()));
  }
}

/// Gives each run its cutter, and drops those of tools that were not named. Returns the operation of each tool number.
std::map<int, const Operation*> match_tools(const Job& job, Reading& reading) {
  std::map<int, const Operation*> tools;
  for (const Operation& operation : job.operations) {
    const int number = cutter_of(operation.settings).number;
    if (!tools.emplace(number, &operation).second)
      throw InputError(fmt::format("T{} is named twice; number each tool, as in 2=ball:3", number));
  }
  std::set<int> called;
  for (const Toolpath& run : reading.runs) called.insert(run.cutter.number);
  // One tool without a number stands for the only one that is called, and one tool at all for one that never is.
  const bool unnumbered = job.operations[0].settings.tool.find('=') == std::string::npos;
  if (tools.size() == 1 && (called.contains(0) || (unnumbered && called.size() == 1)))
    tools[*called.begin()] = job.operations.data();
  std::erase_if(reading.runs, [&](Toolpath& run) {
    const int number = run.cutter.number;
    if (tools.contains(number)) {
      run.cutter = cutter_of(tools[number]->settings);
      run.cutter.number = number;
    } else if (called.erase(number) > 0) {
      reading.unread.push_back(
          {run.moves.front().line,
           number == 0 ? "moves before the first tool call are not judged"
                       : fmt::format("T{0} is not named, so its moves are not judged; add --tool {0}=ball:D", number)});
    }
    return !tools.contains(number);
  });
  if (reading.runs.empty()) throw InputError(reading.unread.back().text);
  return tools;
}

/// One remark for each stretch of lines, the deepest stretches first.
void list_faults(const std::vector<Gouge>& faults, std::string_view what, std::vector<Remark>& remarks) {
  struct Stretch {
    int first, last;
    Gouge worst;
  };
  std::vector<Stretch> stretches;
  for (const Gouge& fault : faults) {
    if (stretches.empty() || fault.line > stretches.back().last + 2)
      stretches.push_back({fault.line, fault.line, fault});
    stretches.back().last = fault.line;
    if (fault.depth > stretches.back().worst.depth) stretches.back().worst = fault;
  }
  std::stable_sort(stretches.begin(), stretches.end(),
                   [](const auto& a, const auto& b) { return a.worst.depth > b.worst.depth; });
  for (std::size_t i = 0; i < std::min(stretches.size(), kMostListed); ++i) {
    const auto& [first, last, worst] = stretches[i];
    remarks.push_back(
        {worst.line, fmt::format("{}{} at {}{}", what, worst.depth > 0 ? fmt::format(" by {:.4f} mm", worst.depth) : "",
                                 position_text(worst.point),
                                 first < last ? fmt::format(", the worst of lines {} to {}", first, last) : "")});
  }
  if (stretches.size() > kMostListed)
    remarks.push_back({0, fmt::format("{} in {} more places", what, stretches.size() - kMostListed)});
}

void check_machine(const Machine& machine, const Reading& reading, Result& result) {
  const std::vector<Toolpath>& runs = reading.runs;
  for (const auto& [line, index, position] : reading.machine_moves) {
    const Axis& axis = machine.linear(index);
    if (position >= axis.travel.low - 0.01 && position <= axis.travel.high + 0.01) continue;
    result.faults.push_back({line, fmt::format("machine {}{:.3f} is outside its travel of {} to {}", axis.name,
                                               position, axis.travel.low, axis.travel.high)});
    break;
  }
  for (const Remark& breach : breaches_of(machine, runs, work_position_of(result.job))) result.faults.push_back(breach);
  result.minutes = result.operations[0].summary.minutes = minutes_of(machine, runs);
  result.minutes += tool_changes_in(runs) * machine.tool_change.seconds / 60 + index_minutes_of(machine, runs);
}

/// Moves from an unknown place are safe only above everything, and no move should pass the floor.
void check_heights(const Reading& reading, const Task& task, Result& result) {
  const double tolerance = task.finish.tolerance;
  const auto top = [&](const Vec3& up) {
    return up.z > 1 - 1e-12 ? result.workpiece.top() : height_along(task.contact.tree(), up);
  };
  const auto blind = std::find_if(reading.blind_moves.begin(), reading.blind_moves.end(),
                                  [&](const BlindMove& move) { return move.height < top(move.up) - tolerance; });
  if (blind != reading.blind_moves.end()) {
    result.faults.push_back(
        {blind->line,
         fmt::format("the tool is at Z{:.3f}, below the top of the part, where the program has not stated X and Y",
                     blind->height)});
  }
  for (const Toolpath& run : reading.runs) {
    const auto low = std::find_if(run.moves.begin(), run.moves.end(),
                                  [&](const Move& move) { return move.to.z < task.contact.floor() - tolerance; });
    if (low == run.moves.end() || !run.is_three_axis()) continue;
    const bool is_stated = result.job.settings.floor.has_value();
    (is_stated ? result.faults : result.warnings)
        .push_back({low->line, fmt::format("the tip goes below the {}, to {}", is_stated ? "floor" : "part's bottom",
                                           position_text(low->to))});
    return;
  }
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

/// The axes along which a tool feeds, to about two degrees.
std::vector<Vec3> axes_of(int tool, std::span<const Toolpath> runs) {
  std::map<std::uint64_t, Vec3> found;
  for (const Toolpath& run : runs) {
    for (const Move& move : run.moves) {
      const Vec3 axis = run.frame.outward(move.axis);
      if (run.cutter.number == tool && move.motion != Motion::kRapid)
        found.try_emplace(key_of(cube_of(axis, 0.04)), axis);
    }
  }
  std::vector<Vec3> axes;
  for (const auto& entry : found) axes.push_back(entry.second);
  return axes;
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
void measure_tilted(const Task& upright, const Surroundings& around, std::span<const Toolpath> runs,
                    OperationResult& done, Progress& progress) {
  const Settings& settings = done.operation.settings;
  const PosedTool tool(runs.back().cutter, around);
  const double steepest = steepest_of(settings);
  const Approach approach(tool, axes_of(tool.cutter().number, runs),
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
  Reading reading = reading_of(program, result);
  const std::map<int, const Operation*> tools = match_tools(job, reading);
  std::vector<Toolpath>& runs = reading.runs;
  if (result.machine) {
    for (Toolpath& run : runs) run = as_run(*result.machine, run);
  }
  const auto is_plain = [](const Toolpath& run) { return run.is_three_axis() && !run.cutter.is_wheel; };
  set_up_for(result, !std::all_of(runs.begin(), runs.end(), is_plain), progress);
  CollisionScene scene(result.workpiece);

  progress.begin("checking for gouges");
  std::vector<Gouge> gouges, collisions;
  Gouge deepest;
  const Vec3 up = table_normal(result.machine, runs);
  bool tilts = false;
  for (const Toolpath& run : runs) {
    const Settings& settings = tools.at(run.cutter.number)->settings;
    const Task task = scene.task_for(settings);
    tilts = tilts || (!is_plain(run) && run.cutter.number == runs.back().cutter.number);
    const SwivelFaults faults =
        is_plain(run) ? SwivelFaults{gouges_of(task, run, progress), collisions_of(task, run, progress)}
                      : faults_of(task.part, {run.cutter, surroundings_of(result.workpiece, scene, settings, up)},
                                  in_part_frame(run, task.finish.tolerance / 50), task.finish.tolerance, progress);
    for (const Gouge& gouge : faults.gouges) {
      if (gouge.depth > task.finish.tolerance) gouges.push_back(gouge);
      if (gouge.depth > deepest.depth) deepest = gouge;
    }
    for (const Gouge& collision : faults.collisions) collisions.push_back(collision);
  }

  progress.begin("measuring");
  OperationResult& done = result.operations.emplace_back();
  done.operation = *tools.at(runs.back().cutter.number);
  done.operation.name = program.filename().string();
  done.operation.settings.tool =
      fmt::format("{}={}", std::max(1, runs.back().cutter.number), cutter_text(runs.back().cutter));
  const Task task = scene.task_for(done.operation.settings);
  if (tilts) {
    measure_tilted(task, surroundings_of(result.workpiece, scene, done.operation.settings, up), runs, done, progress);
  } else {
    measure(task, runs, done, progress);
  }
  Place& gouge = done.summary.gouge;
  if (deepest.depth >= gouge.left) gouge = {deepest.point, deepest.depth, 0, deepest.line};
  if (gouges.empty() && gouge.left > task.finish.tolerance) gouges.push_back({gouge.point, gouge.left, gouge.line});

  list_faults(gouges, "the tool cuts into the part", result.faults);
  list_faults(collisions, "the shank or holder hits the part, with the tip", result.faults);
  if (result.machine) check_machine(*result.machine, reading, result);
  result.faults.insert(result.faults.end(), reading.unread.begin(), reading.unread.end());
  result.warnings.insert(result.warnings.begin(), reading.warnings.begin(), reading.warnings.end());
  check_heights(reading, task, result);
  done.toolpaths = std::move(runs);
  result.stages = progress.finish();
}

}  // namespace

Result verify_program(const Job& job, const std::filesystem::path& program, Progress& progress) {
  if (job.operations.empty()) throw InputError("a tool must be given");
  return worked_out(job, [&](Result& result) { verify(program, result, progress); });
}

}  // namespace cusp
