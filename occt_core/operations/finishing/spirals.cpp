// A spiral follows each loop exactly, except in one short window where it slides over to the next. The windows lie side
// by side, so the slides are a step apart like the loops, and the part of a loop that they skip needs no cut.
#include "operations/finishing/spirals.hpp"

namespace cusp {
namespace {

constexpr double kWindow = 5;  // steps

/// A loop, measured along its length from its seam.
class Loop {
 public:
  explicit Loop(Stations stations) : stations_(std::move(stations)), marks_{0} {
    for (std::size_t i = 1; i < stations_.size(); ++i) {
      marks_.push_back(marks_.back() + distance(stations_[i - 1].centre, stations_[i].centre));
    }
  }

  const Stations& stations() const { return stations_; }
  double length() const { return marks_.back(); }
  double mark(std::size_t station) const { return marks_[station]; }

  Station at(double along) const {
    if (length() == 0) return stations_.front();
    along -= length() * std::floor(along / length());
    const std::size_t i = std::upper_bound(marks_.begin() + 1, marks_.end() - 1, along) - marks_.begin();
    return between(stations_[i - 1], stations_[i],
                   (along - marks_[i - 1]) / std::max(marks_[i] - marks_[i - 1], 1e-12));
  }

  /// Appends the stations from `from` to `to`, which may lie up to a turn before or after the loop itself.
  void append(double from, double to, Stations& stations) const {
    stations.push_back(at(from));
    for (int turn = -1; turn <= 1; ++turn) {
      for (std::size_t i = 0; i + 1 < stations_.size(); ++i) {
        const double along = marks_[i] + turn * length();
        if (along > from && along < to) stations.push_back(stations_[i]);
      }
    }
    stations.push_back(at(to));
  }

 private:
  Stations stations_;
  std::vector<double> marks_;
};

/// The station around which a loop is straightest.
std::size_t best_seam(const Stations& stations, double step) {
  const Loop loop(stations);
  const double half = std::min(kWindow * step, loop.length() / 4);
  std::size_t best = 0;
  double longest = 0;
  for (std::size_t i = 0; i + 1 < stations.size(); i += 2) {
    const double chord = distance(loop.at(loop.mark(i) - half).centre, loop.at(loop.mark(i) + half).centre);
    if (chord > longest + 1e-6) std::tie(longest, best) = std::pair(chord, i);
  }
  return best;
}

/// The length of the window between two loops; none where they do not run side by side.
double window_between(const Loop& a, const Loop& b, double step) {
  const double window = std::min({kWindow * step, a.length() / 3, b.length() / 3});
  const double apart = distance(a.at(0).centre, b.at(0).centre);
  for (const double along : {-window / 2, window / 2}) {
    if (std::abs(distance(a.at(along).centre, b.at(along).centre) - apart) > 0.4 * apart) return 0;
  }
  return window > step ? window : 0;
}

Stations spiral_through(const std::vector<Loop>& loops, double step) {
  Stations stations;
  double window_in = 0;
  for (std::size_t i = 0; i < loops.size(); ++i) {
    const double window = i + 1 < loops.size() ? window_between(loops[i], loops[i + 1], step) : 0;
    // A loop with a slide on only one side is cut whole.
    const double from = window_in > 0 ? window_in / 2 : -window / 2;
    loops[i].append(from, loops[i].length() + (window > 0 ? -window / 2 : from), stations);
    constexpr int kPieces = 20;
    for (int k = 1; window > 0 && k < kPieces; ++k) {
      const double t = 1.0 * k / kPieces, along = (t - 0.5) * window;
      stations.push_back(between(loops[i].at(along), loops[i + 1].at(along), t * t * (3 - 2 * t)));
    }
    window_in = window;
  }
  return stations;
}

/// `chain` runs from the innermost loop outward, and each loop starts at its seam.
Pass spiral_of(std::vector<Stations> chain, double step, Direction direction) {
  SideSlope slope;
  for (const Stations& loop : chain) slope.add(loop);
  const bool outward = slope.is_wall() && slope.rises_left();
  const bool material_on_left = !slope.is_wall() || slope.rises_left();
  if (!outward) std::reverse(chain.begin(), chain.end());
  std::vector<Loop> loops;
  for (Stations& stations : chain) {
    if (material_on_left == (direction == Direction::kClimb)) std::reverse(stations.begin(), stations.end());
    loops.emplace_back(std::move(stations));
  }
  if (loops.size() == 1) return {loops.front().stations(), true, false};
  return {spiral_through(loops, step), false, !slope.is_wall()};
}

struct Candidate {
  Stations stations;
  Box box;
  bool taken = false;
};

/// The loop and station of a generation that is nearest to `point`, if any is within `limit`.
std::pair<Candidate*, std::size_t> nearest_in(std::vector<Candidate>& generation, const Vec3& point, double limit) {
  std::pair<Candidate*, std::size_t> best{nullptr, 0};
  for (Candidate& loop : generation) {
    for (std::size_t i = 0; i + 1 < loop.stations.size() && (i > 0 || loop.box.distance_to(point) < limit); ++i) {
      const double apart = distance(loop.stations[i].centre, point);
      if (apart < limit) std::tie(limit, best) = std::pair(apart, std::pair(&loop, i));
    }
  }
  return best;
}

}  // namespace

std::vector<Pass> join_into_spirals(std::vector<std::vector<Stations>> generations, double step, Direction direction) {
  std::vector<std::vector<Candidate>> loops(generations.size());
  for (std::size_t k = 0; k < generations.size(); ++k) {
    for (Stations& stations : generations[k]) {
      Box box;
      for (const Station& station : stations) box.add(station.centre);
      loops[k].push_back({std::move(stations), box});
    }
  }
  // Every point of a loop is a step from the generation before, so seams that are traced outward never lose their way.
  std::vector<Pass> passes;
  for (std::size_t deepest = loops.size(); deepest-- > 0;) {
    for (Candidate& innermost : loops[deepest]) {
      if (innermost.taken) continue;
      std::vector<Stations> chain;
      std::pair<Candidate*, std::size_t> next{&innermost, best_seam(innermost.stations, step)};
      for (std::size_t k = deepest; next.first != nullptr && !next.first->taken; --k) {
        next.first->taken = true;
        chain.push_back(starting_at(next.first->stations, next.second));
        if (k > 0) next = nearest_in(loops[k - 1], chain.back().front().centre, 4 * step);
      }
      passes.push_back(spiral_of(std::move(chain), step, direction));
    }
  }
  return passes;
}

}  // namespace cusp
