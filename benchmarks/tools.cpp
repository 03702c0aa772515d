// cusp_tools [PART]: the tools that mill chooses, beside the planned time of every set that could make the part.
#include <fmt/format.h>
#include <unistd.h>

#include "examples/shapes.hpp"
#include "job/run_job.hpp"

namespace cusp {
namespace {

/// The last two are the smallest of their kinds, and so are in every set that is planned for comparison.
constexpr std::array kLibrary{"1=flat:20", "2=flat:12", "3=ball:10", "4=flat:6", "5=ball:4"};

Result milled(const std::filesystem::path& file, unsigned set, bool choose) {
  Settings settings;
  settings.machine = "fanuc";
  settings.stock = "margin:1";
  settings.scallop = 0.05;
  settings.tolerance = 0.02;
  settings.choose_tools = choose;
  Job job = single_operation(file, settings, "mill");
  std::vector<Operation> tools;
  for (std::size_t i = 0; i < kLibrary.size(); ++i) {
    if ((set >> i & 1) != 0) tools.emplace_back(job.operations[0]).settings.tool = kLibrary[i];
  }
  job.operations[0] = tools.front();
  job.operations[0].more_tools.assign(tools.begin() + 1, tools.end());
  Progress progress;
  return run_job(job, progress);
}

void compare(const std::filesystem::path& file) {
  const Result chosen = milled(file, 0b11111, true);
  fmt::print("Chosen: {}\nPlanned with them: {:.1f} min\n", choice_text(chosen.tool_choices.at(0)), chosen.minutes);
  double least = chosen.minutes;
  for (unsigned set = 0b11000; set <= 0b11111; ++set) {
    std::vector<const char*> names;
    for (std::size_t i = 0; i < kLibrary.size(); ++i) {
      if ((set >> i & 1) != 0) names.push_back(kLibrary[i]);
    }
    const double minutes = milled(file, set, false).minutes;
    least = std::min(least, minutes);
    fmt::print("{:8.1f} min  {}\n", minutes, fmt::join(names, " "));
    std::fflush(stdout);
  }
  fmt::print("The choice takes {:.3f} x the least\n", chosen.minutes / least);
}

}  // namespace
}  // namespace cusp

int main(int count, char** words) try {
  const auto dish = std::filesystem::temp_directory_path() / fmt::format("cusp-tools-{}.step", getpid());
  if (count == 1) cusp::shapes::save(cusp::shapes::soap_dish(), dish);
  cusp::compare(count > 1 ? words[1] : dish);
  std::filesystem::remove(dish);
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
