// The order of passes, on plain values: a travelling salesman's path with precedence and a choice of entries.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <vector>

#include "base/progress.hpp"
#include "linking/life.hpp"

namespace cusp {

/// One way to cut a pass.
struct Way {
  Vec3 entry, exit;
};

/// A pass that may be cut backward has two ways, and a closed one has one for each place where it may be entered.
struct Stop {
  std::vector<Way> ways;
  std::vector<std::size_t> after = {};  ///< the stops that must come earlier
  double wear = 0;                      ///< the seconds that it takes to cut
};

struct Visit {
  std::size_t stop = 0, way = 0;
  bool operator==(const Visit&) const = default;
};

/// The seconds from one place to another. They must be the same both ways.
using LinkCost = std::function<double(const Vec3& from, const Vec3& to)>;

struct TourProblem {
  std::vector<Stop> stops;
  LinkCost cost;
  std::optional<Vec3> home = {};  ///< where the tool comes from and goes back to; without it, both ends are free
  Life life = {};
  double change = 0;  ///< the seconds for a new cutter, at home

  const Way& way(const Visit& visit) const { return stops[visit.stop].ways[visit.way]; }
  double from_home(const Vec3& place) const { return home ? cost(*home, place) : 0; }
};

/// Each stop once, for the least cost: exact for small problems, and by local search for the rest. The same problem
/// always gives the same order. If cutters wear out, changes count too. Throws std::invalid_argument if stops wait for
/// each other.
std::vector<Visit> order_stops(const TourProblem& problem, Progress& progress);

/// Always on to the nearest entry that precedence allows, beginning at home or else at the top.
std::vector<Visit> nearest_first(const TourProblem& problem, Progress& progress);

double cost_of(const TourProblem& problem, const std::vector<Visit>& visits);

}  // namespace cusp
