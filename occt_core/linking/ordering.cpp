#include "linking/ordering.hpp"

#include <utility>

#include "linking/link_cost.hpp"
#include "linking/links.hpp"

namespace cusp {
namespace {

/// The stations at which a pass may be entered, of which a loop offers at most about `most`.
std::vector<std::size_t> entries_of(const Pass& pass, double most, double spacing) {
  const Stations& stations = pass.stations;
  std::vector<std::size_t> entries{0};
  if (!pass.closed && pass.reversible && stations.size() > 1) entries.push_back(stations.size() - 1);
  if (!pass.closed) return entries;
  spacing = std::max(spacing, length_of(centres_of(stations)) / most);
  double gone = 0;
  for (std::size_t i = 1; i + 1 < stations.size(); ++i) {
    gone += distance(stations[i - 1].centre, stations[i].centre);
    if (gone < spacing) continue;
    entries.push_back(i);
    gone = 0;
  }
  return entries;
}

/// The order was found with a sample of each loop's stations. Where a loop is entered along the surface, this is the
/// station that is really nearest.
std::size_t nearest_station(const Stations& loop, std::size_t chosen, const Vec3& from, double reach) {
  const auto apart = [&](std::size_t i) { return distance(loop[i].centre, from); };
  std::size_t best = chosen;
  for (std::size_t i = 0; i + 1 < loop.size(); ++i) {
    if (apart(i) < std::min(reach, apart(best))) best = i;
  }
  return best;
}

}  // namespace

std::vector<Pass> order_passes(const Task& task, std::vector<Pass> passes, const IdlePlanner& idle,
                               Progress& progress) {
  if (passes.empty()) return passes;
  const double most = std::clamp(4e5 / static_cast<double>(passes.size()), 32.0, 400.0);
  TourProblem problem = tour_problem(idle.settings());
  std::vector<std::vector<std::size_t>> entries;
  Box box;
  for (Pass& pass : passes) {
    Stop& stop = problem.stops.emplace_back(Stop{{}, std::exchange(pass.after, {})});
    stop.wear = wear_along(idle.settings(), length_of(centres_of(pass.stations)) + 2 * lead_length(task));
    const auto tip = [&](std::size_t i) { return pass.stations[i].centre - task.contact.lift(); };
    for (const std::size_t i : entries.emplace_back(entries_of(pass, most, task.step()))) {
      const Way& way = stop.ways.emplace_back(Way{tip(i), tip(pass.closed ? i : pass.stations.size() - 1 - i)});
      for (const Vec3& end : {way.entry, way.exit}) box.add(end);
    }
  }
  problem.cost = link_cost(idle, box, longest_on_surface(task), 2 * lead_length(task), progress);
  std::vector<Pass> ordered;
  for (const Visit& visit : (idle.settings().nearest_first ? nearest_first : order_stops)(problem, progress)) {
    Pass pass = std::move(passes[visit.stop]);
    std::size_t entry = entries[visit.stop][visit.way];
    if (pass.closed && !ordered.empty()) {
      entry = nearest_station(pass.stations, entry, ordered.back().stations.back().centre, longest_on_surface(task));
    }
    if (pass.closed) pass.stations = starting_at(pass.stations, entry);
    if (!pass.closed && entry > 0) std::reverse(pass.stations.begin(), pass.stations.end());
    ordered.push_back(std::move(pass));
  }
  return ordered;
}

}  // namespace cusp
