// cusp_multiaxis: the time to plan five axes beside three, and the path of a leaning bull nose beside a ball's.
#include <fmt/core.h>
#include <unistd.h>

#include "benchmarks/timing.hpp"
#include "examples/shapes.hpp"
#include "examples/turned_shapes.hpp"
#include "job/run_job.hpp"

namespace cusp {
namespace {

constexpr double kMostRatio = 5, kMostShare = 0.7, kScallop = 0.02;

struct Trial {
  double seconds = 0;
  Summary summary;
};

Trial trial_of(const TopoDS_Shape& shape, const char* tool, const char* axes, const Finish& finish,
               std::optional<double> floor = {}, const Interval& slope = {0, 89.5}) {
  const std::filesystem::path file =
      std::filesystem::temp_directory_path() / fmt::format("cusp-multiaxis-{}.step", getpid());
  shapes::save(shape, file);
  Settings settings;
  std::tie(settings.tool, settings.axes, settings.machine, settings.scallop, settings.tolerance, settings.floor) =
      std::tuple(tool, axes, "haas-umc750", finish.scallop, finish.tolerance, floor);
  settings.slope = slope;
  Progress progress;
  const Result result = run_job(single_operation(file, settings), progress);
  std::filesystem::remove(file);
  return {seconds_of(result), result.operations[0].summary};
}

bool compare() {
  const Trial wave = trial_of(shapes::wave(), "ball:6", "3", {kScallop, 0.002});
  const Trial bulb = trial_of(shapes::bulb(18, 7, 48), "ball:6", "5", {kScallop, 0.003}, 30);
  fmt::print("Five axes on the bulb take {:.2f} s and three on the wave {:.2f} s: {:.2f} x, for a target of {:g}\n\n",
             bulb.seconds, wave.seconds, bulb.seconds / wave.seconds, kMostRatio);
  fmt::print("{:24}{:>9}{:>9}{:>9}{:>9}\n", "On the wave", "scallop", "cusp", "cut mm", "minutes");
  bool holds = bulb.summary.holds;
  const auto row = [&](const char* tool, const char* axes, double scallop) {
    Summary found = trial_of(shapes::wave(), tool, axes, {scallop, 0.003}, -100, {0, 60}).summary;
    fmt::print("{:24}{:9.4f}{:9.4f}{:9.0f}{:9.1f}\n", fmt::format("{} on {} axes", tool, axes), scallop, found.cusp,
               found.lengths.feed, found.minutes);
    holds = holds && found.holds;
    return found;
  };
  const Summary bull = row("bull:20:5", "5", kScallop), ball = row("ball:20", "3", kScallop);
  // The ball again, spaced so that it leaves what the bull nose did.
  const double share = bull.lengths.feed / row("ball:20", "3", kScallop + bull.cusp - ball.cusp).lengths.feed;
  fmt::print("At the same measured cusp, the bull nose needs {:.3f} of the ball's path, for a target of {:g}\n", share,
             kMostShare);
  return holds && share <= kMostShare && bulb.seconds <= kMostRatio * wave.seconds;
}

}  // namespace
}  // namespace cusp

int main() try { return cusp::compare() ? 0 : 1; } catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
