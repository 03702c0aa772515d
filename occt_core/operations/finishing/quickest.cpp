// `auto`: every pattern is planned for each region and routed, and the machine's time for it is its score.
#include <fmt/format.h>

#include "base/point_grid.hpp"
#include "base/text.hpp"
#include "operations/finishing/scallop.hpp"

namespace cusp {
namespace {

constexpr std::size_t kMostRegions = 6;
constexpr double kLeastShare = 0.03;  // of the surface; the smaller regions are scored together

std::vector<std::vector<int>> scored_regions(const CentreSurface& surface) {
  std::vector<std::vector<int>> regions = regions_of(surface);
  std::stable_sort(regions.begin(), regions.end(), [](const auto& a, const auto& b) { return a.size() > b.size(); });
  const auto all = static_cast<double>(std::count(surface.inside.begin(), surface.inside.end(), 1));
  while (regions.size() > 1 &&
         (regions.size() > kMostRegions || static_cast<double>(regions.end()[-2].size()) < kLeastShare * all)) {
    std::vector<int> last = std::move(regions.back());
    regions.pop_back();
    if (last.size() > regions.back().size()) std::swap(last, regions.back());
    regions.back().insert(regions.back().end(), last.begin(), last.end());
  }
  return regions;
}

/// The passes of a pattern for the whole task, by the region in which each lies.
std::vector<Pattern> shared_out(Pattern whole, const CentreSurface& surface,
                                const std::vector<std::vector<int>>& regions) {
  PointGrid middles(2 * surface.spacing);
  for (std::size_t i = 0; i < whole.passes.size(); ++i) {
    const Stations& stations = whole.passes[i].stations;
    middles.add(stations[stations.size() / 2].centre, static_cast<int>(i));
  }
  std::vector<std::pair<double, std::size_t>> nearest(whole.passes.size(), {kInfinity, 0});
  for (std::size_t k = 0; k < regions.size(); ++k) {
    for (const int vertex : regions[k]) {
      middles.for_each_near(surface.vertices[vertex].centre, [&](int pass, double apart) {
        nearest[pass] = std::min(nearest[pass], {apart, k});
      });
    }
  }
  std::vector<Pattern> shares(regions.size());
  std::vector<std::size_t> places;  // of each pass within its share
  for (std::size_t i = 0; i < whole.passes.size(); ++i) {
    Pass& pass = whole.passes[i];
    std::erase_if(pass.after, [&](std::size_t earlier) { return nearest[earlier].second != nearest[i].second; });
    for (std::size_t& earlier : pass.after) earlier = places[earlier];
    places.push_back(shares[nearest[i].second].passes.size());
    shares[nearest[i].second].passes.push_back(std::move(pass));
  }
  return shares;
}

}  // namespace

Pattern quickest_pattern(const Task& task, const StrategySettings& settings, Progress& progress) {
  Pattern steep_shallow = steep_shallow_pattern(task, settings, progress);
  PassSurface ground = pass_surface_for(task, Cliffs::kLeftOut, settings.direction, progress);
  const std::vector<std::vector<int>> regions = scored_regions(ground.surface);
  if (regions.empty()) return steep_shallow;
  std::vector<Pattern> splits = shared_out(std::move(steep_shallow), ground.surface, regions);
  const std::vector<Pattern> pencils = shared_out({ground.pencils}, ground.surface, regions);
  Pattern chosen;
  for (std::size_t k = 0; k < regions.size(); ++k) {
    std::fill(ground.surface.inside.begin(), ground.surface.inside.end(), 0);
    for (const int vertex : regions[k]) ground.surface.inside[vertex] = 1;
    progress.begin("spacing passes");
    Pattern scallop = scallop_pattern(ground, settings, progress);
    scallop.add(pencils[k]);
    // The region is too narrow for a loop. Mending cuts once along its middle, which no pattern betters.
    if (scallop.passes.empty()) continue;
    Pattern best;
    std::vector<std::pair<double, std::string>> scores;
    const auto offer = [&](const char* name, Pattern pattern) {
      if (pattern.passes.empty()) return;
      const double minutes = settings.minutes(lay_passes(task, pattern.passes, progress));
      scores.emplace_back(minutes, pattern.notes.empty() ? name : pattern.notes.front());
      if (minutes == std::min_element(scores.begin(), scores.end())->first) best = {std::move(pattern.passes)};
    };
    offer("steep-shallow", std::move(splits[k]));
    for (const auto& [name, strategy] : {std::pair<const char*, Strategy*>("radial", radial_pattern),
                                         {"spiral", spiral_pattern},
                                         {"raster", raster_pattern}}) {
      progress.begin("spacing passes");
      Pattern pattern = strategy(ground, settings, progress);
      pattern.add(pencils[k]);
      offer(name, std::move(pattern));
    }
    offer("scallop", std::move(scallop));
    std::reverse(scores.begin(), scores.end());
    std::stable_sort(scores.begin(), scores.end(), [](const auto& a, const auto& b) { return a.first < b.first; });
    const Station& sample = ground.surface.vertices[regions[k][regions[k].size() / 2]];
    best.notes.push_back(
        fmt::format("region {}, at {}:", k + 1, position_text(touch_of(sample, task.contact.corner()))));
    for (const auto& [minutes, name] : scores)
      best.notes.push_back(
          fmt::format("{:7.2f} min  {}{}", minutes, name, &name == &scores.front().second ? ", chosen" : ""));
    chosen.add(std::move(best));
  }
  return chosen;
}

}  // namespace cusp
