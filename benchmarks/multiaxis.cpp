// cusp_multiaxis: the time to plan five axes beside three, and the path of a leaning bull nose beside a ball's.
#include <fmt/core.h>
#include <unistd.h>

#include "examples/shapes.hpp"
#include "examples/turned_shapes.hpp"
#include "job/run_job.hpp"

namespace cusp {
namespace {

constexpr double kMostRatio = 5;

struct Trial {
  double seconds = 0, in_contact = 0;
  Summary summary;
};

Trial trial_of(const TopoDS_Shape& shape, const char* tool, const char* axes, double tolerance,
               std::optional<double> floor = {}, const Interval& slope = {0, 89.5}) {
  const std::filesystem::path file =
      std::filesystem::temp_directory_path() / fmt::format("cusp-multiaxis-{}.step", getpid());
  shapes::save(shape, file);
  Settings settings;
  std::tie(settings.tool, settings.axes, settings.machine, settings.scallop, settings.tolerance, settings.floor) =
      std::tuple(tool, axes, "haas-umc750", 0.02, tolerance, floor);
  settings.slope = slope;
  Progress progress;
  const Result result = run_job(single_operation(file, settings), progress);
  std::filesystem::remove(file);
  Trial trial{0, 0, result.operations[0].summary};
  for (const StageCost& stage : result.stages) trial.seconds += stage.seconds;
  for (Toolpath toolpath : result.operations[0].toolpaths) {
    for (Move& move : toolpath.moves) move.motion = move.motion == Motion::kCut ? move.motion : Motion::kRapid;
    trial.in_contact += lengths_of(toolpath).feed;
  }
  return trial;
}

bool compare() {
  const Trial wave = trial_of(shapes::wave(), "ball:6", "3", 0.002);
  const Trial bulb = trial_of(shapes::bulb(18, 7, 48), "ball:6", "5", 0.003, 30);
  fmt::print("Five axes on the bulb take {:.2f} s and three on the wave {:.2f} s: {:.2f} x, for a target of {:g}\n\n",
             bulb.seconds, wave.seconds, bulb.seconds / wave.seconds, kMostRatio);
  fmt::print("{:24}{:>12}{:>12}{:>8}{:>10}\n", "On the wave", "cutting mm", "with links", "cusp", "minutes");
  bool holds = bulb.summary.holds;
  for (const auto& [tool, axes] : {std::pair("ball:20", "3"), {"ball:20", "5"}, {"bull:20:5", "5"}}) {
    const Trial trial = trial_of(shapes::wave(), tool, axes, 0.003, -100, {0, 60});
    fmt::print("{:24}{:12.0f}{:12.0f}{:8.4f}{:10.1f}\n", fmt::format("{} on {} axes", tool, axes), trial.in_contact,
               trial.summary.lengths.feed, trial.summary.cusp, trial.summary.minutes);
    holds = holds && trial.summary.holds;
  }
  return holds && bulb.seconds <= kMostRatio * wave.seconds;
}

}  // namespace
}  // namespace cusp

int main() try { return cusp::compare() ? 0 : 1; } catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
