#include "operations/finishing/joining.hpp"

#include <optional>

namespace cusp {
namespace {

std::size_t nearest_station(const Stations& stations, const Vec3& point) {
  const auto nearer = [&](const Station& a, const Station& b) {
    return distance(a.centre, point) < distance(b.centre, point);
  };
  return std::min_element(stations.begin(), stations.end(), nearer) - stations.begin();
}

/// One turn that leaves `from` at its start and arrives on `to` at its end; none unless each point of `from` has `to`
/// within `reach`, and the other way round.
std::optional<Stations> turn_between(const Stations& from, const Stations& to, double reach) {
  const double length = length_of(centres_of(from));
  Stations turn;
  std::size_t k = 0;
  double gone = 0;
  for (std::size_t i = 0; i < from.size(); ++i) {
    const Vec3& point = from[i].centre;
    if (i > 0) gone += distance(from[i - 1].centre, point);
    const auto apart = [&](std::size_t side) {
      return distance_to_segment(point, to[side].centre, to[side + 1].centre);
    };
    const std::size_t before = k;
    // Look ahead a little, so as not to stick where stations crowd.
    double ahead = 0;
    for (std::size_t side = k + 1; i > 0 && side + 1 < to.size() && ahead < reach; ++side) {
      ahead += distance(to[side - 1].centre, to[side].centre);
      if (apart(side) <= apart(k)) std::tie(k, ahead) = std::pair(side, 0.0);
    }
    if (apart(k) > reach) return std::nullopt;
    // Round the outside of a corner, the stations that are passed over have no partner of their own.
    for (std::size_t passed = before + 2; passed < k; ++passed) {
      if (distance(to[passed].centre, point) > reach) return std::nullopt;
      turn.push_back(between(from[i], to[passed], gone / length));
    }
    const Station partner = between(to[k], to[k + 1], nearest_fraction(point, to[k].centre, to[k + 1].centre));
    turn.push_back(between(from[i], partner, gone / length));
  }
  if (length_of(centres_of(std::span(to).subspan(k + 1))) > reach) return std::nullopt;
  return turn;
}

/// Passes that are cut without a lift.
struct Chain {
  Pass whole;
  Pass last;  // its latest member, as that is cut
  bool is_single = true;
};

/// A pass of the generation before.
struct Neighbour {
  std::size_t chain;
  Box box;
  bool continued = false;
};

bool overlap(const Box& a, const Box& b, double reach) {
  for (int axis = 0; axis < 3; ++axis) {
    if (a.low[axis] > b.high[axis] + reach || b.low[axis] > a.high[axis] + reach) return false;
  }
  return true;
}

class Joiner {
 public:
  Joiner(const Task& task, Joining joining, double reach) : task_(task), joining_(joining), reach_(reach) {}

  void add(std::vector<Pass> generation) {
    std::vector<Neighbour> added;
    for (Pass& pass : generation) {
      Box box;
      for (const Station& station : pass.stations) box.add(station.centre);
      std::optional<std::size_t> chain;
      for (Neighbour& neighbour : neighbours_) {
        if (!overlap(box, neighbour.box, reach_)) continue;
        pass.after.push_back(neighbour.chain);
        if (chain || neighbour.continued || !extend(chains_[neighbour.chain], pass)) continue;
        neighbour.continued = true;
        chain = neighbour.chain;
      }
      added.push_back({chain.value_or(chains_.size()), box});
      if (!chain) chains_.push_back({pass, pass});
    }
    neighbours_ = std::move(added);
  }

  std::vector<Pass> passes() {
    std::vector<Pass> passes;
    for (Chain& chain : chains_) {
      // A helix only arrives on its last loop, which is then cut whole.
      if (chain.last.closed && !chain.is_single) append(chain, chain.last.stations);
      chain.whole.closed = chain.whole.closed && chain.is_single;
      chain.whole.reversible = !chain.last.closed && chain.is_single && joining_ != Joining::kOneWay;
      passes.push_back(std::move(chain.whole));
    }
    return passes;
  }

 private:
  static void append(Chain& chain, const Stations& stations) {
    chain.whole.stations.insert(chain.whole.stations.end(), stations.begin(), stations.end());
    chain.is_single = false;
  }

  bool extend(Chain& chain, const Pass& pass) const {
    if (chain.last.closed != pass.closed || joining_ == Joining::kOneWay) return false;
    return pass.closed ? joining_ == Joining::kSpiral && wind_on(chain, pass) : turn_back(chain, pass);
  }

  bool wind_on(Chain& chain, const Pass& loop) const {
    const Stations& from = chain.last.stations;
    Stations to = starting_at(loop.stations, nearest_station(loop.stations, from.front().centre));
    const std::optional<Stations> turn = turn_between(from, to, reach_);
    if (!turn) return false;
    append(chain, *turn);
    chain.last.stations = std::move(to);
    return true;
  }

  bool turn_back(Chain& chain, const Pass& pass) const {
    const auto gap = [&](const Station& end) {
      return std::min(distance(end.centre, pass.stations.front().centre),
                      distance(end.centre, pass.stations.back().centre));
    };
    Stations& stations = chain.whole.stations;
    if (chain.is_single && gap(stations.back()) > reach_ && gap(stations.front()) <= reach_)
      std::reverse(stations.begin(), stations.end());
    if (gap(stations.back()) > reach_) return false;
    Stations next = pass.stations;
    if (distance(stations.back().centre, next.front().centre) > gap(stations.back()))
      std::reverse(next.begin(), next.end());
    // The way across must be as short on the surface as it looks.
    Stations link{station_near(task_, stations.back().centre)};
    lay_to(task_, station_near(task_, next.front().centre), link);
    if (length_of(centres_of(link)) > 1.3 * gap(stations.back()) + task_.step() / 2) return false;
    append(chain, next);
    return true;
  }

  const Task& task_;
  Joining joining_;
  double reach_;
  std::vector<Chain> chains_;
  std::vector<Neighbour> neighbours_;
};

}  // namespace

std::vector<Pass> joined(const Task& task, Generations generations, Joining joining, Direction direction, double step) {
  SideSlope slope;
  for (const std::vector<Pass>& generation : generations) {
    for (const Pass& pass : generation) slope.add(pass.stations);
  }
  if (slope.is_wall() && slope.rises_left()) std::reverse(generations.begin(), generations.end());
  bool turned = (!slope.is_wall() || slope.rises_left()) == (direction == Direction::kClimb);
  Joiner joiner(task, joining, 4 * std::max(step, task.step()) + 2 * task.contact.core().radius);
  for (std::vector<Pass>& generation : generations) {
    for (Pass& pass : generation) {
      if (turned) std::reverse(pass.stations.begin(), pass.stations.end());
    }
    joiner.add(std::move(generation));
    if (joining == Joining::kZigzag) turned = !turned;
  }
  return joiner.passes();
}

}  // namespace cusp
