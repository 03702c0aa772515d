// cusp_bench [PART]: the cost of each stage of a finishing job, and the speed of the kernel. The default is a wave.
#include <fmt/core.h>
#include <unistd.h>

#include <chrono>

#include "base/parallel.hpp"
#include "benchmarks/timing.hpp"
#include "examples/shapes.hpp"
#include "geometry/model.hpp"
#include "job/run_job.hpp"

namespace cusp {
namespace {

constexpr double kRadius = 3;

void time_stages(const std::filesystem::path& file) {
  Settings settings;
  settings.tool = "ball:6";
  settings.machine = "haas-umc750";
  settings.scallop = 0.02;
  settings.tolerance = 0.002;
  const auto on_threads = [&](int threads) {
    settings.threads = threads;
    Progress progress;
    return run_job(single_operation(file, settings), progress);
  };
  const Result result = on_threads(2);
  const Summary& summary = result.operations[0].summary;
  const double total = seconds_of(result);
  fmt::print("Finishing with ball:6, scallop 0.02 and tolerance 0.002: {:.2f} s, {:.3f} x the lower bound\n\n", total,
             summary.lengths.feed / summary.bound);
  fmt::print("{:22}{:>9}{:>8}{:>17}\n", "stage", "seconds", "share", "peak MB so far");
  for (const StageCost& stage : result.stages) {
    fmt::print("{:22}{:9.2f}{:7.0f}%{:17.0f}\n", stage.name, stage.seconds, 100 * stage.seconds / total,
               stage.peak_megabytes);
  }
  // The first run also paid for the process's memory, so both are run anew.
  const auto best_on = [&](int threads) {
    return std::min(seconds_of(on_threads(threads)), seconds_of(on_threads(threads)));
  };
  fmt::print("\nTwo threads are {:.2f} times as fast as one, for a target of 1.7\n", best_on(1) / best_on(2));
}

/// The best of three runs over a grid that covers the part.
double drops_per_second(const Part& part, const TriangleTree& tree, int threads) {
  constexpr std::size_t kSide = 400;
  double best = kInfinity;
  std::vector<double> heights(kSide * kSide);
  for (int run = 0; run < 3; ++run) {
    const auto start = std::chrono::steady_clock::now();
    with_threads(threads, [&] {
      for_chunks(kSide, 1, [&](std::size_t row, std::size_t) {
        const double y = std::lerp(part.bounds.low.y, part.bounds.high.y, static_cast<double>(row) / kSide);
        for (std::size_t column = 0; column < kSide; ++column) {
          const double x = std::lerp(part.bounds.low.x, part.bounds.high.x, static_cast<double>(column) / kSide);
          heights[row * kSide + column] = drop_ball(tree, x, y, kRadius, part.bounds.low.z).value;
        }
      });
    });
    best = std::min(best, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
  }
  return kSide * kSide / best;
}

void time_kernel(const std::filesystem::path& file) {
  Progress progress;
  const Part part = place(read_model(file), {}, 0.001, progress);
  const TriangleTree tree(part.mesh);
  fmt::print("\nDropping ball:6 on {} triangles\n\n{:22}{:>9}{:>14}{:>11}\n", part.mesh.triangles.size(),
             "instructions", "threads", "drops/s", "x scalar");
  double scalar = 0;
  for (const bool vector : {false, true}) {
    use_vector_instructions(vector);
    for (const int threads : {1, 2}) {
      const double rate = drops_per_second(part, tree, threads);
      if (scalar == 0) scalar = rate;
      fmt::print("{:22}{:9}{:14.0f}{:11.1f}\n", vector ? kernel_instructions() : "scalar", threads, rate,
                 rate / scalar);
    }
  }
}

}  // namespace
}  // namespace cusp

int main(int count, char** words) try {
  const std::filesystem::path wave =
      std::filesystem::temp_directory_path() / fmt::format("cusp-bench-{}.step", getpid());
  if (count == 1) cusp::shapes::save(cusp::shapes::wave(), wave);
  const std::filesystem::path file = count > 1 ? words[1] : wave;
  cusp::time_stages(file);
  cusp::time_kernel(file);
  std::filesystem::remove(wave);
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
