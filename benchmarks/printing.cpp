// cusp_printing: adaptive against constant layers, and cylindrical against planar ones.
#include <fmt/core.h>
#include <unistd.h>

#include <chrono>

#include "examples/shapes.hpp"
#include "job/print_job.hpp"

namespace cusp {
namespace {

using Values = std::vector<std::pair<const char*, std::string>>;

PrintResult shown(const char* name, const std::filesystem::path& part, const Values& values) {
  Settings settings;
  for (const auto& [key, value] : values) assign(settings, setting_named(key), value);
  Progress progress;
  const auto start = std::chrono::steady_clock::now();
  PrintResult result = run_print(single_operation(part, settings, "print"), progress);
  const std::chrono::duration<double> slicing = std::chrono::steady_clock::now() - start;
  fmt::print("{:40}{:7}{:9.0f}{:8.1f}{:14.1f}{:10.2f}\n", name, result.print.layers.size(), result.minutes,
             result.grams, result.print.unsupported.area, slicing.count());
  return result;
}

void compare_layers(const std::filesystem::path& mug) {
  // The published range of heights is that of a 0.25 mm nozzle.
  const Values common{{"machine", "marlin"}, {"nozzle", "0.25"}, {"first-layer", "0.2"}};
  const auto with = [&](const Values& more) {
    Values all = common;
    all.insert(all.end(), more.begin(), more.end());
    return all;
  };
  const PrintResult adaptive =
      shown("mug, adaptive 0.025 to 0.2", mug, with({{"layers", "adaptive"}, {"layer-height", "0.025:0.2"}}));
  const double height = adaptive.print.adaptive.value_or(additive::AdaptiveLayers{}).constant_height;
  for (const double constant : {height, 0.025}) {
    const PrintResult result = shown(fmt::format("mug, constant {:g}", constant).c_str(), mug,
                                     with({{"layer-height", fmt::format("{}", constant)}}));
    fmt::print("  {:.2f} times the layers\n",
               static_cast<double>(result.print.layers.size()) / static_cast<double>(adaptive.print.layers.size()));
  }
}

void compare_shapes(const std::string& name, const std::filesystem::path& part, const char* core) {
  const PrintResult planar =
      shown((name + ", planar with supports").c_str(), part, {{"machine", "open5x"}, {"supports", "true"}});
  for (const char* speed : {"30", "60"}) {
    const PrintResult curved =
        shown(fmt::format("{}, cylindrical at {} mm/s", name, speed).c_str(), part,
              {{"machine", "open5x"}, {"layers", "cylindrical"}, {"core-diameter", core}, {"curved-speed", speed}});
    fmt::print("  time {:+.0f}%, material {:+.0f}%\n", 100 * (curved.minutes / planar.minutes - 1),
               100 * (curved.grams / planar.grams - 1));
  }
}

}  // namespace
}  // namespace cusp

int main() try {
  namespace fs = std::filesystem;
  const fs::path folder = fs::temp_directory_path() / fmt::format("cusp-printing-{}", getpid());
  fs::create_directories(folder);
  const auto saved = [&](const char* name, const TopoDS_Shape& shape) {
    cusp::shapes::save(shape, folder / name);
    return folder / name;
  };
  fmt::print("{:40}{:>7}{:>9}{:>8}{:>14}{:>10}\n", "", "layers", "minutes", "grams", "loose, mm²", "slicing s");
  cusp::compare_layers(saved("mug.step", cusp::shapes::mug()));
  cusp::compare_shapes("rotor", saved("rotor.step", cusp::shapes::rotor()), "24");
  cusp::compare_shapes("knob", saved("knob.step", cusp::shapes::knob()), "30");
  fs::remove_all(folder);
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
