#include "job/unit_doubts.hpp"

#include <fmt/core.h>

#include "geometry/formats.hpp"

namespace cusp {
namespace {

constexpr Interval kLikely{10, 3000};  // the longest side, in mm

}  // namespace

std::optional<std::string> unit_doubt(const std::filesystem::path& file, const Box& bounds, const std::string& units,
                                      double scale) {
  const Format format = format_of(file);
  const Vec3 size = bounds.size();
  const double longest = std::max({size.x, size.y, size.z});
  const bool is_small = longest < kLikely.low - 1e-3;
  if ((format != Format::kStl && format != Format::kPoints) || !units.empty() || scale != 1 ||
      (!is_small && longest <= kLikely.high))
    return std::nullopt;
  return fmt::format("{} is taken to be in mm, and so is {}{:.4g} mm long; state its units if {}",
                     file.filename().string(), is_small ? "only " : "", longest,
                     is_small ? "it was drawn in inch, cm or m" : "that is right, or else set scale");
}

std::vector<std::string> unit_doubts(const Job& job, const Workpiece& workpiece) {
  if (workpiece.part.bounds.empty()) return {};  // it is not yet set up
  const Settings& settings = job.settings;
  std::vector<std::string> doubts;
  const auto add = [&](const std::filesystem::path& file, const Box& bounds, const std::string& units) {
    if (const auto doubt = unit_doubt(file, bounds, units, settings.scale)) doubts.push_back(*doubt);
  };
  add(job.part, workpiece.part.bounds, settings.units);
  add(workpiece.blank.file, workpiece.blank.box, settings.units);
  auto placed = workpiece.fixture_boxes.begin();
  for (const std::vector<Fixture>& fixtures : {job.fixtures, parse_fixtures(settings.fixture)}) {
    for (const Fixture& fixture : fixtures) add(fixture.file, (placed++)->box, fixture.units);
  }
  return doubts;
}

InputError with_unit_doubts(const InputError& error, const Job& job, const Workpiece& workpiece) {
  std::string message = error.what();
  for (const std::string& doubt : unit_doubts(job, workpiece)) message += ". Note that " + doubt;
  return InputError{message};
}

}  // namespace cusp
