#include "linking/packing.hpp"

#include <map>
#include <numeric>

namespace cusp {
namespace {

/// One way to have come so far.
struct Label {
  double cost = 0, used = 0;
  std::vector<Visit> visits = {};  ///< kept only by the exact search
};

/// Labels of which none is both cheaper and less worn than another.
using Front = std::vector<Label>;

void add_to(Front& front, Label label) {
  const auto beats = [](const Label& a, const Label& b) { return a.cost <= b.cost && a.used <= b.used; };
  if (std::any_of(front.begin(), front.end(), [&](const Label& known) { return beats(known, label); })) return;
  std::erase_if(front, [&](const Label& known) { return beats(label, known); });
  front.push_back(std::move(label));
}

/// Goes on from each label of `front`, which ends at `from` or has not begun, with the same cutter and with a new one.
void extend(const TourProblem& problem, const Front& front, const Visit* from, const Visit& to, Front& onward) {
  const Vec3& entry = problem.way(to).entry;
  const double wear = problem.stops[to.stop].wear, life = problem.life.seconds;
  const double direct = from ? problem.cost(problem.way(*from).exit, entry) : problem.from_home(entry);
  const double by_home =
      from ? std::max(direct, problem.from_home(problem.way(*from).exit) + problem.from_home(entry)) : direct;
  const auto add = [&](const Label& label, double cost, double used) {
    const double changes = std::max(0.0, std::ceil((used + wear) / life) - 1);
    if (changes > 0 && wear <= life) return;
    add_to(onward, {label.cost + cost + changes * (problem.change + 2 * problem.from_home(entry)),
                    used + wear - changes * life, label.visits});
  };
  for (const Label& label : front) {
    add(label, direct, label.used);
    add(label, by_home + problem.change, 0);
  }
}

const Label& cheapest(const Front& front) {
  return *std::min_element(front.begin(), front.end(), [](const Label& a, const Label& b) { return a.cost < b.cost; });
}

/// Held and Karp's recurrence, with a front of labels for each set of stops and last visit.
std::vector<Visit> exact_tours(const TourProblem& problem, Progress& progress) {
  using Key = std::tuple<std::size_t, std::size_t, std::size_t>;  // the set, and the last stop and its way
  const std::size_t count = problem.stops.size();
  std::map<Key, Front> fronts{{{0, 0, 0}, {{0, problem.life.used}}}};
  Label best{kInfinity};
  // A set is only ever extended to a greater number, which the loop has yet to reach.
  for (auto& [key, front] : fronts) {
    progress.check();
    const std::size_t set = std::get<0>(key);
    const Visit last{std::get<1>(key), std::get<2>(key)};
    for (Label& label : front) {
      if (set != 0) label.visits.push_back(last);
      const double cost = label.cost + problem.from_home(problem.way(last).exit);
      if (label.visits.size() == count && cost < best.cost) best = {cost, 0, label.visits};
    }
    const auto is_done = [&](std::size_t stop) { return (set >> stop & 1) != 0; };
    for (std::size_t stop = 0; stop < count; ++stop) {
      const Stop& next = problem.stops[stop];
      if (is_done(stop) || !std::all_of(next.after.begin(), next.after.end(), is_done)) continue;
      for (std::size_t way = 0; way < next.ways.size(); ++way) {
        extend(problem, front, set != 0 ? &last : nullptr, {stop, way},
               fronts[{set | std::size_t{1} << stop, stop, way}]);
      }
    }
    front = {};
  }
  return best.visits;
}

/// Keeps to the order until the next stop does not fit, and then takes those that do, the nearest first.
std::vector<Visit> filled(const TourProblem& problem, std::vector<Visit> waiting) {
  const double life = problem.life.seconds;
  std::vector<Visit> visits;
  std::vector<bool> done(problem.stops.size());
  for (double used = problem.life.used; !waiting.empty();) {
    const auto fits = [&](const Stop& stop) { return used + stop.wear <= life; };
    auto next = waiting.begin();
    if (const Stop& first = problem.stops[next->stop]; !fits(first) && first.wear <= life) {
      double least = kInfinity;
      for (auto at = waiting.begin(); at != waiting.end(); ++at) {
        const Stop& stop = problem.stops[at->stop];
        if (!fits(stop) || !std::all_of(stop.after.begin(), stop.after.end(), [&](std::size_t i) { return done[i]; }))
          continue;
        const double rank = visits.empty() ? 0 : distance(problem.way(visits.back()).exit, problem.way(*at).entry);
        if (rank < least) std::tie(least, next) = std::pair(rank, at);
      }
      if (least == kInfinity) used = 0;
    }
    used += problem.stops[next->stop].wear;
    if (used > life) used = std::fmod(used, life);
    done[visits.emplace_back(*next).stop] = true;
    waiting.erase(next);
  }
  return visits;
}

/// First fit decreasing: each cutter takes the longest stops that are ready and fit, and cuts them in the given order.
std::vector<Visit> by_length(const TourProblem& problem, const std::vector<Visit>& order) {
  const auto stop_at = [&](std::size_t place) -> const Stop& { return problem.stops[order[place].stop]; };
  const double life = problem.life.seconds;
  std::vector<std::size_t> waiting(order.size());
  std::iota(waiting.begin(), waiting.end(), 0);
  std::stable_sort(waiting.begin(), waiting.end(), [&](auto a, auto b) { return stop_at(a).wear > stop_at(b).wear; });
  std::vector<Visit> visits;
  std::vector<bool> done(order.size());
  const auto is_done = [&](std::size_t stop) { return done[stop]; };
  for (double used = problem.life.used; !waiting.empty(); used = 0) {
    std::vector<std::size_t> tour;
    for (std::size_t before = 0; before != waiting.size();) {
      before = waiting.size();
      for (const std::size_t place : waiting) {
        const Stop& stop = stop_at(place);
        if ((used > 0 && used + stop.wear > life) || !std::all_of(stop.after.begin(), stop.after.end(), is_done))
          continue;
        used += stop.wear;
        done[order[tour.emplace_back(place)].stop] = true;
      }
      std::erase_if(waiting, [&](std::size_t place) { return is_done(order[place].stop); });
    }
    std::sort(tour.begin(), tour.end());
    for (const std::size_t place : tour) visits.push_back(order[place]);
  }
  return visits;
}

}  // namespace

double cost_with_changes(const TourProblem& problem, const std::vector<Visit>& visits, Progress& progress) {
  Front front{{0, problem.life.used}};
  for (std::size_t i = 0; i < visits.size(); ++i) {
    progress.check();
    Front onward;
    extend(problem, front, i > 0 ? &visits[i - 1] : nullptr, visits[i], onward);
    front = std::move(onward);
  }
  return cheapest(front).cost + (visits.empty() ? 0 : problem.from_home(problem.way(visits.back()).exit));
}

std::vector<Visit> packed_tour(const TourProblem& problem, const std::vector<Visit>& visits, Progress& progress) {
  constexpr double kMostSteps = 3e5;
  double ways = 0, wear = problem.life.used;
  for (const Stop& stop : problem.stops) {
    ways += static_cast<double>(stop.ways.size());
    wear += stop.wear;
  }
  if (wear <= problem.life.seconds || visits.size() < 2) return visits;
  if (std::exp2(visits.size()) * square(ways) <= kMostSteps) return exact_tours(problem, progress);
  std::vector<Visit> best = visits;
  double least = cost_with_changes(problem, best, progress);
  for (const std::vector<Visit>& order : {filled(problem, visits), by_length(problem, visits)}) {
    const double cost = cost_with_changes(problem, order, progress);
    if (cost < least) std::tie(least, best) = std::pair(cost, order);
  }
  return best;
}

}  // namespace cusp
