// The strategies whose passes are the levels of a field, and the search for their best angle or centre.
#include <fmt/core.h>

#include <set>

#include "base/parallel.hpp"
#include "operations/finishing/scoring.hpp"
#include "operations/finishing/spacing.hpp"

namespace cusp {
namespace {

Field raster_field(double degrees) {
  const Vec3 left{-std::sin(degrees * kDegree), std::cos(degrees * kDegree), 0};
  return {[left](const Vec3& centre) { return dot(centre, left); }};
}

Field ring_field(const Vec3& middle, const Box& /*bounds*/) {
  return {[middle](const Vec3& centre) { return distance_xy(centre, middle); }};
}

Field spoke_field(const Vec3& middle, const Box& bounds) {
  const double farthest = std::hypot(std::max(middle.x - bounds.low.x, bounds.high.x - middle.x),
                                     std::max(middle.y - bounds.low.y, bounds.high.y - middle.y));
  return {[middle](const Vec3& centre) { return std::atan2(centre.y - middle.y, centre.x - middle.x); },
          1 / std::max(farthest, 1e-3), true};
}

/// The first candidate stands unless another is clearly shorter, so that a tie gives a round figure.
template <class Choice, class MakeField>
Choice shortest_of(const std::vector<Choice>& candidates, const Scorer& scorer, MakeField field, Progress& progress) {
  std::vector<double> lengths = parallel_map(candidates.size(), 1, progress,
                                             [&](std::size_t i) { return scorer.length_on(field(candidates[i])); });
  lengths[0] *= 0.995;
  return candidates[std::min_element(lengths.begin(), lengths.end()) - lengths.begin()];
}

double best_angle(const PassSurface& ground, Progress& progress) {
  const Scorer scorer(ground.task, ground.surface);
  std::vector<double> angles;
  for (int degrees = 0; degrees < 180; degrees += 5) angles.push_back(degrees);
  const double coarse = shortest_of(angles, scorer, raster_field, progress);
  return shortest_of(std::vector{coarse, coarse - 2, coarse - 1, coarse + 1, coarse + 2}, scorer, raster_field,
                     progress);
}

/// The middle of the highest places if `side` is 1, or of the lowest if it is -1.
Vec3 extreme_of(const CentreSurface& surface, double side) {
  double most = -kInfinity;
  Box places;
  for (std::size_t i = 0; i < surface.vertices.size(); ++i) {
    const Vec3& centre = surface.vertices[i].centre;
    if (!surface.inside[i] || side * centre.z < most - 1e-5) continue;
    if (side * centre.z > most + 1e-5) std::tie(most, places) = std::pair(side * centre.z, Box{});
    places.add(centre);
  }
  return places.centre();
}

/// Narrows a grid of centres round the best so far. About the middle, the peak or the pit, passes close and turn less
/// often than their length shows, so another centre must be clearly shorter.
Vec3 best_centre(const CentreSurface& surface, const Scorer& scorer, Field (*field_about)(const Vec3&, const Box&),
                 Progress& progress) {
  const Box& bounds = scorer.bounds();
  const auto field = [&](const Vec3& centre) { return field_about(centre, bounds); };
  Vec3 best = bounds.centre(), pitch = bounds.size() / 4;
  for (int round = 0; round < 7; ++round, pitch = pitch / 2) {
    const int side = round == 0 ? 2 : 1;
    std::vector<Vec3> centres{best};
    for (int row = -side; row <= side; ++row) {
      for (int column = -side; column <= side; ++column)
        centres.push_back(best + Vec3{column * pitch.x, row * pitch.y, 0});
    }
    // About a centre far outside, either pattern would turn into a raster.
    std::erase_if(centres, [&](const Vec3& centre) { return bounds.distance_to(centre) > 1e-6; });
    best = shortest_of(centres, scorer, field, progress);
  }
  const Vec3 plain = shortest_of(std::vector{bounds.centre(), extreme_of(surface, 1), extreme_of(surface, -1)}, scorer,
                                 field, progress);
  return scorer.length_on(field(best)) < 0.93 * scorer.length_on(field(plain)) ? best : plain;
}

Pattern round_pattern(const char* name, Field (*field_about)(const Vec3&, const Box&), const PassSurface& ground,
                      const StrategySettings& settings, Progress& progress) {
  const Scorer scorer(ground.task, ground.surface);
  if (scorer.bounds().empty()) return {};
  const Vec3 centre = settings.centre ? *settings.centre : best_centre(ground.surface, scorer, field_about, progress);
  Pattern pattern =
      passes_on_levels(ground, field_about(centre, scorer.bounds()), settings.fixed_stepover, settings, progress);
  pattern.notes.push_back(fmt::format("{} about X{:.2f} Y{:.2f}", name, centre.x, centre.y));
  return pattern;
}

}  // namespace

Pattern raster_pattern(const PassSurface& ground, const StrategySettings& settings, Progress& progress) {
  const double angle = settings.angle ? *settings.angle : best_angle(ground, progress);
  Pattern pattern = passes_on_levels(ground, raster_field(angle), settings.fixed_stepover, settings, progress);
  pattern.notes.push_back(fmt::format("raster at {:g} degrees", angle));
  return pattern;
}

Pattern strip_pattern(const PassSurface& ground, const StrategySettings& settings, Progress& progress) {
  if (settings.angle) return raster_pattern(ground, settings, progress);
  Pattern best;
  double least = kInfinity;
  for (const double angle : std::set{0.0, 90.0, 45.0, 135.0, best_angle(ground, progress)}) {
    StrategySettings tried = settings;
    tried.angle = angle;
    Pattern pattern = raster_pattern(ground, tried, progress);
    // Each pass has its run-outs, and a way over to the next.
    double length = 0;
    for (const Pass& pass : pattern.passes) length += length_of(centres_of(pass.stations)) + 4 * ground.task.step();
    if (length < least) std::tie(least, best) = std::pair(length, std::move(pattern));
  }
  return best;
}

Pattern spiral_pattern(const PassSurface& ground, const StrategySettings& settings, Progress& progress) {
  return round_pattern("spiral", ring_field, ground, settings, progress);
}

Pattern radial_pattern(const PassSurface& ground, const StrategySettings& settings, Progress& progress) {
  return round_pattern("radial", spoke_field, ground, settings, progress);
}

Pattern waterline_pattern(const PassSurface& ground, const StrategySettings& settings, Progress& progress) {
  return passes_on_levels(ground, {[](const Vec3& centre) { return -centre.z; }}, settings.fixed_z_step, settings,
                          progress);
}

}  // namespace cusp
