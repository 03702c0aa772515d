#include "operations/finishing/mending.hpp"

#include <unordered_set>

#include "base/clusters.hpp"
#include "base/parallel.hpp"
#include "base/point_grid.hpp"
#include "operations/finishing/trips.hpp"

namespace cusp {
namespace {

/// Spots that are within the limit help to outline a gap, but must not draw a stroke along a cusp that holds.
std::vector<Spot> near_gaps(const Task& task, std::vector<Spot> spots) {
  std::unordered_set<std::uint64_t> gaps;
  const auto cube = [&](const Spot& spot) { return key_of(cube_of(spot.centre, task.step())); };
  for (const Spot& spot : spots) {
    if (spot.left > task.finish.held_limit()) gaps.insert(cube(spot));
  }
  std::erase_if(spots, [&](const Spot& spot) { return !gaps.contains(cube(spot)); });
  return spots;
}

std::vector<Stroke> all_strokes(const Task& task, const std::vector<Spot>& spots, Progress& progress) {
  Polyline centres;
  for (const Spot& spot : spots) centres.push_back(spot.centre);
  const std::vector<std::vector<int>> patches = clusters_of(centres, 0.4 * task.step());
  return parallel_collect<Stroke>(patches.size(), 1, progress, [&](std::size_t i, std::vector<Stroke>& strokes) {
    std::vector<Spot> patch;
    for (const int member : patches[i]) patch.push_back(spots[member]);
    strokes = strokes_through(task, std::move(patch));
  });
}

std::vector<Stroke> worth_cutting(const Task& task, std::vector<Stroke> strokes, const Survey& survey, bool thrifty) {
  struct Offer {
    double value, area;
    Stroke* stroke;
  };
  std::vector<Offer> offers;
  for (Stroke& stroke : strokes) {
    double area = 0, peak = 0;
    for (const Spot& spot : stroke.spots) {
      peak = std::max(peak, spot.left);
      if (spot.left > task.finish.held_limit()) area += spot.area;
    }
    const double cost = length_of(centres_of(stroke.stations)) + task.step();
    offers.push_back({peak > 0.87 * task.finish.peak_limit() ? kInfinity : area / cost, area, &stroke});
  }
  std::stable_sort(offers.begin(), offers.end(), [](const Offer& a, const Offer& b) { return a.value > b.value; });
  std::vector<Stroke> chosen;
  double excess = survey.short_area - 0.25 * Finish::kShortShare * survey.reachable_area;
  for (const Offer& offer : offers) {
    if ((thrifty && offer.value == 0) || (excess <= 0 && offer.value < kInfinity)) break;
    excess -= offer.area;
    chosen.push_back(std::move(*offer.stroke));
  }
  return chosen;
}

}  // namespace

std::vector<Pass> mend(const Task& task, std::vector<Pass> passes, const Survey& survey, Direction direction,
                       bool thrifty, Progress& progress) {
  const std::vector<Spot> spots = thrifty ? near_gaps(task, survey.shortfalls) : survey.shortfalls;
  const std::vector<Stroke> strokes = worth_cutting(task, all_strokes(task, spots, progress), survey, thrifty);
  std::vector<std::vector<Spur>> spurs(passes.size());
  for (Spur& trip : trips_through(task, strokes, roots_of(task, passes, strokes, progress), progress)) {
    if (trip.root.is_found()) {
      spurs[trip.root.pass].push_back(std::move(trip));
    } else {
      passes.push_back(directed({std::move(trip.stroke.stations)}, direction));
    }
  }
  for_chunks(spurs.size(), 1, progress, [&](std::size_t i, std::size_t) {
    if (!spurs[i].empty()) passes[i].stations = with_spurs(task, passes[i].stations, std::move(spurs[i]));
  });
  return passes;
}

}  // namespace cusp
