// cusp_bench_mill [PART]: planning a whole part from its stock, beside finishing it alone. The default is a mould.
#include <fmt/core.h>
#include <unistd.h>

#include "benchmarks/timing.hpp"
#include "examples/shapes.hpp"
#include "job/run_job.hpp"

namespace cusp {
namespace {

constexpr double kMostRatio = 3, kMostMegabytes = 1000;

Job job_of(const std::filesystem::path& file, bool whole) {
  Settings settings;
  settings.tool = "2=ball:6";
  settings.machine = "haas-umc750";
  settings.scallop = 0.02;
  settings.tolerance = 0.003;
  if (!whole) return single_operation(file, settings);
  settings.stock = "margin:1";
  settings.stepdown = 3;
  Job job = single_operation(file, settings, "mill");
  Operation rougher = job.operations[0];
  rougher.settings.tool = "1=flat:10";
  job.operations[0].more_tools = {rougher};
  return job;
}

/// Whether the targets are met.
bool compare(const std::filesystem::path& file) {
  Progress first, second;
  const double alone = seconds_of(run_job(job_of(file, false), first));
  const Result result = run_job(job_of(file, true), second);
  const double whole = seconds_of(result);
  double megabytes = 0;
  fmt::print("Milling with flat:10 and ball:6, stepdown 3, scallop 0.02 and tolerance 0.003\n\n{:22}{:>9}{:>8}\n",
             "stage", "seconds", "share");
  for (const StageCost& stage : result.stages) {
    fmt::print("{:22}{:9.2f}{:7.0f}%\n", stage.name, stage.seconds, 100 * stage.seconds / whole);
    megabytes = std::max(megabytes, stage.peak_megabytes);
  }
  fmt::print("\nThe whole part takes {:.2f} s and finishing alone {:.2f} s: {:.2f} x, for a target of {:g}\n", whole,
             alone, whole / alone, kMostRatio);
  fmt::print("The peak of memory is {:.0f} MB, for a target of {:g}\n", megabytes, kMostMegabytes);
  fmt::print("The program runs for {:.1f} min, and its finish {}\n", result.minutes,
             result.holds() ? "holds" : "falls short");
  return result.holds() && whole <= kMostRatio * alone && megabytes < kMostMegabytes;
}

}  // namespace
}  // namespace cusp

int main(int count, char** words) try {
  const std::filesystem::path mould =
      std::filesystem::temp_directory_path() / fmt::format("cusp-bench-mill-{}.step", getpid());
  if (count == 1) cusp::shapes::save(cusp::shapes::mould(), mould);
  const bool met = cusp::compare(count > 1 ? words[1] : mould);
  std::filesystem::remove(mould);
  return met ? 0 : 1;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
