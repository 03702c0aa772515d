// cusp_dome_trial: a dome of R25 is roughed and finished, and then finished at a constant Z step in the same time.
#include <fmt/core.h>
#include <unistd.h>

#include "examples/shapes.hpp"
#include "job/run_job.hpp"

namespace cusp {
namespace {

Settings settings_of(const std::vector<std::pair<const char*, const char*>>& values) {
  Settings settings;
  settings.machine = "haas-umc750";
  settings.tolerance = 0.002;
  for (const auto& [name, value] : values) assign(settings, setting_named(name), value);
  return settings;
}

Settings finishing(const char* strategy) {
  return settings_of(
      {{"tool", "2=ball:12"}, {"scallop", "0.02"}, {"rpm", "8100"}, {"feed", "800"}, {"strategy", strategy}});
}

Summary finished(const std::filesystem::path& dome, const Settings& settings) {
  Progress progress;
  return run_job(single_operation(dome, settings), progress).operations[0].summary;
}

void show(const std::string& name, const Summary& summary) {
  fmt::print("{:34}{:8.2f}{:9.0f}", name, summary.minutes, summary.lengths.feed);
  if (summary.judges_finish) fmt::print("{:14.4f}{:9.1f}%", summary.peak.left, summary.held_percent);
  fmt::print("\n");
}

void run(const std::filesystem::path& dome) {
  fmt::print("{:34}{:>8}{:>9}{:>14}{:>10}\n", "", "minutes", "cut mm", "highest cusp", "held");
  Job job = single_operation(
      dome, settings_of({{"tool", "1=bull:12:1"}, {"stock", "-27,-27,0,27,27,30"}, {"stepdown", "2"}, {"stepup", "1"}}),
      "rough");
  job.operations.push_back({"steep-shallow, split at 65", "", finishing("steep-shallow")});
  Progress progress;
  const Result whole = run_job(job, progress);
  for (const OperationResult& done : whole.operations) show(done.operation.name, done.summary);
  show("scallop", finished(dome, finishing("scallop")));

  // Time is about inverse to the step.
  const double minutes = whole.operations[1].summary.minutes;
  Settings constant = finishing("waterline");
  double step = 0.5;
  for (int trial = 1;; ++trial) {
    constant.fixed_z_step = step;
    const Summary summary = finished(dome, constant);
    if (trial == 8 || std::abs(summary.minutes / minutes - 1) < 0.01)
      return show(fmt::format("constant Z step of {:.3f} mm", step), summary);
    step *= summary.minutes / minutes;
  }
}

}  // namespace
}  // namespace cusp

int main() try {
  const std::filesystem::path dome =
      std::filesystem::temp_directory_path() / fmt::format("cusp-dome-{}.step", getpid());
  cusp::shapes::save(cusp::shapes::dome(25), dome);
  cusp::run(dome);
  std::filesystem::remove(dome);
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}
