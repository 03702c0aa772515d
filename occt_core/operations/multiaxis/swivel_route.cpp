#include "operations/multiaxis/swivel_route.hpp"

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
  if (distance(from.centre, to.centre) > longest || dot(from.normal, to.normal) < 0) return {};
  Stations way{from};
  lay_to(task, to, way);
  const double spacing = 1.01 * task.contact.safe_spacing(task.finish.chord_error());
  for (std::size_t i = 1; i < way.size(); ++i) {
    if (distance(way[i - 1].centre, way[i].centre) > spacing) return {};
  }
  return length_of(centres_of(way)) <= longest ? way : Stations{};
}

/// The same a little off the surface, since a strip ends in the air as often as not.
Stations hop_between(const Task& task, const Station& from, const Station& to) {
  const double length = distance(from.centre, to.centre);
  if (length > kLongestJoin * task.step() || dot(from.normal, to.normal) < 0.5) return {};
  const int pieces = std::max(2, pieces_of(length, task.step() / 4));
  Stations way;
  for (int i = 1; i < pieces; ++i) {
    const double t = 1.0 * i / pieces;
    Station& station = way.emplace_back(between(from, to, t));
    station.centre += 0.2 * length * t * (1 - t) * station.normal;
    if (!task.contact.is_clear(station.centre, 0) || !task.contact.is_above_floor(station.centre)) return {};
  }
  return way;
}

/// The edges of a strip trail its middle, so it goes straight on a little way, where there is room.
void add_run_out(const Task& task, Stations& stations) {
  const Station last = stations.back();
  const auto earlier = std::find_if(stations.rbegin(), stations.rend() - 1, [&](const Station& station) {
    return distance(station.centre, last.centre) > task.step();
  });
  const Vec3 heading = unit(across(last.centre - earlier->centre, last.normal));
  const Vec3 end = last.centre + task.step() / 2 * heading + task.finish.scallop / 4 * last.normal;
  if (heading != Vec3{} && task.contact.is_above_floor(end) && task.contact.is_clear(end, task.finish.chord_error()))
    stations.push_back({end, last.normal});
}

Postures postures_of(const Task& task, const Stations& stations) {
  Postures postures;
  for (const Station& station : stations)
    postures.push_back({touch_of(station, task.contact.corner()), station.normal});
  return postures;
}

/// Passes that are cut without a lift. A ball's lead follows the feed through each turn.
std::vector<Postures> ball_chains(const Task& task, std::vector<Pass> passes) {
  std::vector<Postures> chains;
  std::optional<Station> last;
  for (Pass& pass : passes) {
    Stations way = last ? join_between(task, *last, pass.stations.front()) : Stations{};
    if (way.empty()) chains.emplace_back();
    last = pass.stations.back();
    way.insert(way.end(), pass.stations.begin(), pass.stations.end());
    const Postures postures = postures_of(task, way);
    chains.back().insert(chains.back().end(), postures.begin(), postures.end());
    pass = {};
  }
  for (Postures& chain : chains) chain = headed(std::move(chain), task.radius(), task.radius() / 3);
  return chains;
}

/// To turn its lean round, a bull nose must lift and swing over by its own width. Its strip is as wide going backward,
/// so where it `backs`, it keeps its lean and steps over on the surface.
std::vector<Postures> strip_chains(const Task& task, const std::vector<Pass>& passes, bool backs) {
  std::vector<Postures> chains;
  for (std::size_t i = 0; i < passes.size(); ++i) {
    Postures strip = headed(postures_of(task, passes[i].stations), task.tilting->corner, task.radius());
    Postures way;
    if (backs && i > 0 && !passes[i].closed) {
      const Vec3 before = chains.back().back().heading;
      // A mere dab has no direction of its own.
      if (length_of(centres_of(passes[i].stations)) < task.step() / 2) {
        for (Posture& posture : strip) posture.heading = before;
      }
      const double agreement = dot(before, strip.front().heading);
      for (Posture& posture : strip) posture.heading = agreement < 0 ? -posture.heading : posture.heading;
      if (std::abs(agreement) > 0.5)
        way = postures_of(task, hop_between(task, passes[i - 1].stations.back(), passes[i].stations.front()));
      for (std::size_t k = 0; k < way.size(); ++k)
        way[k].heading = lerp(before, strip.front().heading, static_cast<double>(k) / static_cast<double>(way.size()));
    }
    if (way.empty()) chains.emplace_back();
    for (const Postures* postures : {&way, &strip})
      chains.back().insert(chains.back().end(), postures->begin(), postures->end());
  }
  return chains;
}

}  // namespace

std::vector<Cut> cuts_along(const Task& task, const MultiaxisContext& context, const Orientations& orientations,
                            const Aim& aim, std::vector<Pass> passes, Progress& progress) {
  if (passes.empty()) return {};
  progress.begin("linking");
  for (Pass& pass : passes) {
    if (aim.both_ways) std::tie(pass.reversible, pass.after) = std::pair(true, std::vector<std::size_t>{});
    for (int end = 0; end < 2 && task.cuts_strips() && !pass.closed; ++end) {
      add_run_out(task, pass.stations);
      std::reverse(pass.stations.begin(), pass.stations.end());
    }
  }
  passes = ordered(task, std::move(passes), progress);
  std::vector<Postures> chains =
      task.cuts_strips() ? strip_chains(task, passes, aim.backs) : ball_chains(task, std::move(passes));
  progress.begin("aiming the tool");
  const std::vector<Postures> aimed_passes =
      parallel_collect<Postures>(chains.size(), 1, progress, [&](std::size_t i, std::vector<Postures>& found) {
        found = aimed(context, orientations, aim, std::move(chains[i]), progress);
      });
  progress.begin("fitting moves");
  return fit_cuts(context, aimed_passes, progress);
}

}  // namespace cusp
