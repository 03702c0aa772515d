// cusp_scaling: time and memory at ten times the usual size. Each job runs in a process of its own, for its peak.
#include <fmt/core.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <chrono>
#include <fstream>

#include "examples/shapes.hpp"
#include "job/print_job.hpp"
#include "job/run_job.hpp"

namespace cusp {
namespace {

namespace fs = std::filesystem;
using Values = std::vector<std::pair<const char*, std::string>>;
using Height = std::function<double(double, double)>;

constexpr double kTimes = 10;

struct Cost {
  double seconds = 0, megabytes = 0;
};

Cost cost_of(const std::function<void()>& work) {
  std::fflush(stdout);
  const auto start = std::chrono::steady_clock::now();
  const pid_t child = fork();
  if (child == 0) {
    try {
      work();
    } catch (const std::exception& error) {
      std::fprintf(stderr, "%s\n", error.what());
      _exit(1);
    }
    _exit(0);
  }
  int status = 1;
  rusage usage{};
  if (child < 0 || wait4(child, &status, 0, &usage) < 0 || status != 0) throw std::runtime_error("a job failed");
  return {std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count(),
          static_cast<double>(usage.ru_maxrss) / 1024};
}

/// A binary STL of a sheet, in squares of about `pitch`.
void save_relief(const fs::path& file, double length, double width, double pitch, const Height& height) {
  const int columns = pieces_of(length, pitch), rows = pieces_of(width, pitch);
  std::ofstream out(file, std::ios::binary);
  const auto put = [&](const auto& value) { out.write(reinterpret_cast<const char*>(&value), sizeof value); };
  put(std::array<char, 80>{});
  put(static_cast<std::uint32_t>(2 * columns * rows));
  for (int i = 0; i < 2 * columns * rows; ++i) {
    const auto [row, column] = std::div(i / 2, columns);
    put(std::array<float, 3>{});
    for (const auto& [east, north] : {std::pair(0, 0), {1, i % 2}, {1 - i % 2, 1}}) {
      const double x = length * (column + east) / columns, y = width * (row + north) / rows;
      for (const double value : {x, y, height(x, y)}) put(static_cast<float>(value));
    }
    put(std::uint16_t{0});
  }
}

Settings settings_of(const Values& values) {
  Settings settings;
  for (const auto& [key, value] : values) assign(settings, setting_named(key), value);
  return settings;
}

void finish(const fs::path& part, Values values = {}) {
  values.insert(
      values.end(),
      {{"tool", "ball:6"}, {"scallop", "0.02"}, {"tolerance", "0.005"}, {"machine", "haas-umc750"}, {"floor", "-9"}});
  Progress progress;
  if (!run_job(single_operation(part, settings_of(values)), progress).holds())
    throw std::runtime_error("the finish falls short");
}

/// `make` and `run` take the size: 1, and then `kTimes`.
bool grows_in_step(const char* name, const std::function<void(double)>& make, const std::function<void(double)>& run) {
  const auto cost_at = [&](double size) {
    cost_of([&] { make(size); });
    return cost_of([&] { run(size); });
  };
  const Cost usual = cost_at(1), large = cost_at(kTimes);
  const double slower = large.seconds / usual.seconds, larger = large.megabytes / usual.megabytes;
  fmt::print("{:12}{:9.2f}{:9.2f}{:7.1f}{:11.0f}{:11.0f}{:7.1f}\n", name, usual.seconds, large.seconds, slower,
             usual.megabytes, large.megabytes, larger);
  return slower <= kTimes && larger <= kTimes;
}

bool compare(const fs::path& folder) {
  const fs::path mesh = folder / "part.stl", shape = folder / "part.step";
  const Height hills = [](double x, double y) { return 5 * std::sin(x / 10) * std::cos(y / 12); };
  const Height dimples = [](double x, double y) {
    return -1.2 * square(std::max(0.0, 1 - (square(std::fmod(x, 12) - 6) + square(std::fmod(y, 12) - 6)) / 25));
  };
  fmt::print("{:12}{:>9}{:>9}{:>7}{:>11}{:>11}{:>7}\n", "10 times the", "s, usual", "s, large", "ratio", "MB, usual",
             "MB, large", "ratio");
  const std::array met{
      grows_in_step(
          "triangles", [&](double size) { save_relief(mesh, 100, 80, 0.25 / std::sqrt(size), hills); },
          [&](double) { finish(mesh); }),
      grows_in_step(
          "area",
          [&](double size) { shapes::save(shapes::sheet(100 * std::sqrt(size), 80 * std::sqrt(size), hills), shape); },
          [&](double) { finish(shape); }),
      grows_in_step(
          "passes", [&](double size) { save_relief(mesh, size > 1 ? 300 : 120, size > 1 ? 240 : 60, 0.3, dimples); },
          [&](double) {
            finish(mesh, {{"slope", "3:89"}, {"pattern", "one-way"}});
          }),
      grows_in_step(
          "layers", [&](double size) { shapes::save(shapes::rimmed_box(60, 40, 24 * size, 8), shape); },
          [&](double) {
            const Values values{{"machine", "marlin"}, {"layer-height", "0.1"}};
            Progress progress;
            run_print(single_operation(shape, settings_of(values), "print"), progress);
          })};
  return std::count(met.begin(), met.end(), false) == 0;
}

}  // namespace
}  // namespace cusp

int main() try {
  const auto folder = std::filesystem::temp_directory_path() / fmt::format("cusp-scaling-{}", getpid());
  std::filesystem::create_directories(folder);
  const bool met = cusp::compare(folder);
  std::filesystem::remove_all(folder);
  return met ? 0 : 1;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
