// cusp_verifying: what reading back and verifying adds to a job, and the memory of a large stock under a small tool.
#include <fmt/core.h>
#include <unistd.h>

#include <TopoDS_Shape.hxx>
#include "benchmarks/timing.hpp"
#include "examples/shapes.hpp"
#include "job/run_job.hpp"

namespace cusp {
namespace {

constexpr double kMostAdded = 0.25, kMostMegabytes = 2000;

struct Trial {
  std::string title, type;
  TopoDS_Shape shape;
  std::vector<std::string> tools;
  std::vector<std::pair<std::string, std::string>> settings;
};

Result result_of(const Trial& trial) {
  const std::filesystem::path file =
      std::filesystem::temp_directory_path() / fmt::format("cusp-verifying-{}.step", getpid());
  shapes::save(trial.shape, file);
  Settings settings;
  std::tie(settings.machine, settings.tool, settings.scallop) = std::tuple("haas-umc750", trial.tools[0], 0.02);
  for (const auto& [name, value] : trial.settings) assign(settings, setting_named(name), value);
  Job job = single_operation(file, settings, trial.type);
  for (std::size_t i = 1; i < trial.tools.size(); ++i) {
    job.operations[0].more_tools.push_back({trial.type, "", settings, trial.type});
    job.operations[0].more_tools.back().settings.tool = trial.tools[i];
  }
  Progress progress;
  Result result = run_job(job, progress);
  std::filesystem::remove(file);
  return result;
}

bool meets_targets() {
  const std::vector<Trial> trials{
      {"wave, finish", "finish", shapes::wave(), {"ball:6"}, {}},
      {"mould, mill", "mill", shapes::mould(), {"1=flat:10", "2=ball:6"}, {{"stock", "margin:1"}, {"stepdown", "3"}}},
      {"dish, mill 3+2",
       "mill",
       shapes::soap_dish(),
       {"1=flat:10", "2=ball:6"},
       {{"stock", "margin:1"}, {"axes", "3+2"}, {"directions", "0,0;40,0;40,180"}}},
      {"knob, 5 axes",
       "finish",
       shapes::knob(),
       {"ball:6"},
       {{"axes", "5"}, {"scallop", "0.05"}, {"tolerance", "0.01"}}},
      {"knob, rotary",
       "rotary",
       shapes::knob(),
       {"ball:6"},
       {{"stock", "margin:1"}, {"scallop", "0.05"}, {"tolerance", "0.01"}}},
      {"300 x 200 x 100, 3 mm",
       "rough",
       shapes::rimmed_box(280, 180, 90, 20),
       {"flat:3"},
       {{"stock", "-10,-10,0,290,190,100"}, {"stepdown", "5"}}}};
  fmt::print("{:24}{:>10}{:>11}{:>8}{:>8}\n", "job", "planning", "verifying", "added", "MB");
  bool met = true;
  for (const Trial& trial : trials) {
    const Result result = result_of(trial);
    double verifying = 0, megabytes = 0;
    for (const StageCost& stage : result.stages) {
      if (stage.name.starts_with("verifying")) verifying += stage.seconds;
      megabytes = std::max(megabytes, stage.peak_megabytes);
    }
    const double planning = seconds_of(result) - verifying;
    fmt::print("{:24}{:8.2f} s{:9.2f} s{:7.0f}%{:8.0f}\n", trial.title, planning, verifying, 100 * verifying / planning,
               megabytes);
    met = met && verifying <= kMostAdded * planning && megabytes < kMostMegabytes;
  }
  fmt::print("\nThe targets are {:g}% and {:g} MB\n", 100 * kMostAdded, kMostMegabytes);
  return met;
}

}  // namespace
}  // namespace cusp

int main() try { return cusp::meets_targets() ? 0 : 1; } catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
