#include "multiaxis/swivel_route.hpp"

#include <utility>

#include "base/parallel.hpp"
#include "linking/tour.hpp"

namespace cusp {
namespace {

constexpr double kLongestJoin = 8;  // steps along the surface

std::vector<Pass> ordered(const Task& task, std::vector<Pass> passes, Progress& progress) {
  constexpr std::size_t kEntries = 32;  // of a loop
  TourProblem problem;
  problem.cost = [](const Vec3& from, const Vec3& to) { return distance(from, to); };
  const auto entry_of = [](const Pass& pass, std::size_t way) {
    return (pass.stations.size() - 1) * way / (pass.closed ? kEntries : 1);
  };
  for (Pass& pass : passes) {
    // Off the surface, the two sides of a thin wall are far apart.
    const auto place = [&](std::size_t i) {
      return pass.stations[i].centre + 2 * task.radius() * pass.stations[i].normal;
    };
    Stop& stop = problem.stops.emplace_back(Stop{{}, std::exchange(pass.after, {})});
    for (std::size_t way = 0; way < (pass.closed ? kEntries : (pass.reversible ? 2 : 1)); ++way) {
      const std::size_t entry = entry_of(pass, way);
      stop.ways.push_back({place(entry), place(pass.closed ? entry : pass.stations.size() - 1 - entry)});
    }
  }
  std::vector<Pass> tour;
  for (const Visit& visit : order_stops(problem, progress)) {
    Pass& pass = tour.emplace_back(std::move(passes[visit.stop]));
    if (pass.closed) pass.stations = starting_at(pass.stations, entry_of(pass, visit.way));
    if (!pass.closed && visit.way > 0) std::reverse(pass.stations.begin(), pass.stations.end());
  }
  return tour;
}

/// The stations after `from` on a short way along the surface to `to`; none if there is no such way.
Stations join_between(const Task& task, const Station& from, const Station& to) {
  const double longest = kLongestJoin * task.step();
  if (task.cuts_strips() || distance(from.centre, to.centre) > longest || dot(from.normal, to.normal) < 0) return {};
  Stations way{from};
  lay_to(task, to, way);
  const double spacing = 1.01 * task.contact.safe_spacing(task.finish.chord_error());
  for (std::size_t i = 1; i < way.size(); ++i) {
    if (distance(way[i - 1].centre, way[i].centre) > spacing) return {};
  }
  return length_of(centres_of(way)) <= longest ? way : Stations{};
}

/// The edges of a strip trail its middle, so it goes straight on a little way, where there is room.
void add_run_out(const Task& task, Stations& stations) {
  const Station last = stations.back();
  const auto earlier = std::find_if(stations.rbegin(), stations.rend() - 1, [&](const Station& station) {
    return distance(station.centre, last.centre) > task.step();
  });
  const Vec3 heading = unit(across(last.centre - earlier->centre, last.normal));
  const Vec3 end = last.centre + task.step() / 2 * heading;
  if (heading != Vec3{} && task.contact.is_above_floor(end) && task.contact.is_clear(end, task.finish.chord_error()))
    stations.push_back({end, last.normal});
}

}  // namespace

std::vector<Cut> cuts_along(const Task& task, const Rig& rig, const Orientations& orientations, const Aim& aim,
                            std::vector<Pass> passes, Progress& progress) {
  if (passes.empty()) return {};
  progress.begin("linking");
  for (Pass& pass : passes) {
    if (!task.cuts_strips()) break;
    // Such a cutter turns its lean round at each end, so it cuts as well both ways.
    std::tie(pass.reversible, pass.after) = std::pair(true, std::vector<std::size_t>{});
    for (int end = 0; end < 2 && !pass.closed; ++end) {
      add_run_out(task, pass.stations);
      std::reverse(pass.stations.begin(), pass.stations.end());
    }
  }
  std::vector<Postures> chains;
  std::optional<Station> last;
  for (Pass& pass : ordered(task, std::move(passes), progress)) {
    Stations join = last ? join_between(task, *last, pass.stations.front()) : Stations{};
    if (join.empty()) chains.emplace_back();
    for (const Stations* stations : {&join, &pass.stations}) {
      for (const Station& station : *stations)
        chains.back().push_back({touch_of(station, task.contact.corner()), station.normal});
    }
    last = pass.stations.back();
    pass = {};
  }
  progress.begin("aiming the tool");
  const std::vector<Postures> aimed_passes =
      parallel_collect<Postures>(chains.size(), 1, progress, [&](std::size_t i, std::vector<Postures>& found) {
        found = aimed(rig, orientations, aim, std::move(chains[i]), progress);
      });
  progress.begin("fitting moves");
  return fit_cuts(rig, aimed_passes, progress);
}

}  // namespace cusp
