#include "linking/tour.hpp"

#include <stdexcept>

#include "linking/packing.hpp"
#include "linking/tour_search.hpp"
#include "linking/way_tree.hpp"

namespace cusp {
namespace {

/// Held and Karp's recurrence: the least cost of visiting a set of stops and ending with a given way.
std::vector<Visit> exact_tour(const TourProblem& problem, const std::vector<Visit>& ways, Progress& progress) {
  const std::size_t count = ways.size(), sets = std::size_t{1} << problem.stops.size();
  const auto bit = [](std::size_t stop) { return std::size_t{1} << stop; };
  std::vector<std::size_t> needs(problem.stops.size());
  for (std::size_t stop = 0; stop < needs.size(); ++stop) {
    for (const std::size_t earlier : problem.stops[stop].after) needs[stop] |= bit(earlier);
  }
  std::vector<double> links;
  for (const Visit& to : ways) {
    for (const Visit& from : ways) {
      links.push_back(from.stop == to.stop ? kInfinity : problem.cost(problem.way(from).exit, problem.way(to).entry));
    }
  }
  std::vector<double> least(sets * count, kInfinity);
  // The best way to have ended `set` with, if going on from each costs `onward`.
  const auto best_end = [&](std::size_t set, const double* onward) {
    std::pair<double, std::size_t> best{kInfinity, 0};
    for (std::size_t end = 0; end < count; ++end) best = std::min(best, {least[set * count + end] + onward[end], end});
    return best;
  };
  for (std::size_t set = 0; set < sets; ++set) {
    progress.check();
    for (std::size_t next = 0; next < count; ++next) {
      const std::size_t stop = ways[next].stop;
      if ((set & bit(stop)) != 0 || (needs[stop] & ~set) != 0) continue;
      least[(set | bit(stop)) * count + next] =
          set == 0 ? problem.from_home(problem.way(ways[next]).entry) : best_end(set, &links[next * count]).first;
    }
  }
  std::vector<double> homeward;
  for (const Visit& way : ways) homeward.push_back(problem.from_home(problem.way(way).exit));
  std::vector<Visit> visits;
  const double* onward = homeward.data();
  for (std::size_t set = sets - 1; set != 0; set ^= bit(visits.back().stop)) {
    const std::size_t end = best_end(set, onward).second;
    visits.push_back(ways[end]);
    onward = &links[end * count];
  }
  return {visits.rbegin(), visits.rend()};
}

}  // namespace

std::vector<Visit> nearest_first(const TourProblem& problem, Progress& progress) {
  const std::vector<Stop>& stops = problem.stops;
  WayTree entries(stops, &Way::entry);
  std::vector<std::vector<std::size_t>> later(stops.size());
  std::vector<std::size_t> waits(stops.size());
  Vec3 top{0, 0, -kInfinity};
  for (std::size_t stop = 0; stop < stops.size(); ++stop) {
    for (const std::size_t earlier : stops[stop].after) later.at(earlier).push_back(stop);
    waits[stop] = stops[stop].after.size();
    entries.show(stop, waits[stop] == 0);
    if (waits[stop] == 0 && stops[stop].ways.at(0).entry.z > top.z) top = stops[stop].ways[0].entry;
  }
  std::vector<Visit> visits;
  for (Vec3 at = problem.home.value_or(top); visits.size() < stops.size(); at = problem.way(visits.back()).exit) {
    progress.check();
    // The tree holds only a sample of each loop, so look closely at a few.
    std::optional<Visit> best;
    for (const std::size_t stop : entries.nearest(at, 4)) {
      const Visit visit{stop, nearest_way(stops[stop], at)};
      if (!best || distance(at, problem.way(visit).entry) < distance(at, problem.way(*best).entry)) best = visit;
    }
    if (!best) throw std::invalid_argument("passes wait for each other, so none of them can be cut first");
    visits.push_back(*best);
    entries.show(best->stop, false);
    for (const std::size_t stop : later[best->stop]) entries.show(stop, --waits[stop] == 0);
  }
  return visits;
}

std::vector<Visit> order_stops(const TourProblem& problem, Progress& progress) {
  constexpr double kMostSteps = 2e7, kMostWays = 256;
  std::vector<Visit> visits = nearest_first(problem, progress);
  double count = 0;
  for (const Stop& stop : problem.stops) count += static_cast<double>(stop.ways.size());
  if (count > kMostWays || std::exp2(visits.size()) * square(count) > kMostSteps) {
    return packed_tour(problem, improve_tour(problem, visits, progress), progress);
  }
  std::vector<Visit> ways;
  for (std::size_t stop = 0; stop < problem.stops.size(); ++stop) {
    for (std::size_t way = 0; way < problem.stops[stop].ways.size(); ++way) ways.push_back({stop, way});
  }
  return packed_tour(problem, exact_tour(problem, ways, progress), progress);
}

double cost_of(const TourProblem& problem, const std::vector<Visit>& visits) {
  if (visits.empty()) return 0;
  double cost =
      problem.from_home(problem.way(visits.front()).entry) + problem.from_home(problem.way(visits.back()).exit);
  for (std::size_t i = 1; i < visits.size(); ++i) {
    cost += problem.cost(problem.way(visits[i - 1]).exit, problem.way(visits[i]).entry);
  }
  return cost;
}

}  // namespace cusp
