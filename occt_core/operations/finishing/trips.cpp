// Strokes are strung into chains by their nearest ends. Each chain is then cut into trips where that costs least.
#include "operations/finishing/trips.hpp"

#include "base/parallel.hpp"
#include "base/point_grid.hpp"

namespace cusp {
namespace {

constexpr double kWidestGap = 3;  // steps
constexpr double kLinkCost = 9;   // steps, for the leads and the link of one more pass
constexpr int kMostStrokes = 100;

/// The ends at which strokes are entered, in turn.
using Chain = std::vector<int>;

int other_end(int end) { return end ^ 1; }

std::vector<Chain> chains_of(const std::vector<Stroke>& strokes, double widest) {
  const int ends = 2 * static_cast<int>(strokes.size());
  PointGrid grid(widest);
  std::vector<std::tuple<double, int, int>> gaps;
  std::vector<int> next(ends, -1), far(ends);  // the end that each is joined to, and the other end of its chain
  for (int end = 0; end < ends; ++end) {
    const Station& here = end_of(strokes, end);
    grid.for_each_near(here.centre, [&](int other, double apart) {
      if (dot(here.normal, end_of(strokes, other).normal) > 0) gaps.emplace_back(apart, other, end);
    });
    grid.add(here.centre, end);
    far[end] = other_end(end);
  }
  std::sort(gaps.begin(), gaps.end());
  for (const auto& [apart, a, b] : gaps) {
    if (next[a] >= 0 || next[b] >= 0 || far[a] == b) continue;
    std::tie(next[a], next[b]) = std::pair(b, a);
    std::tie(far[far[a]], far[far[b]]) = std::pair(far[b], far[a]);
  }
  std::vector<Chain> chains;
  for (int first = 0; first < ends; ++first) {
    if (next[first] >= 0 || far[first] < first) continue;
    Chain& chain = chains.emplace_back();
    for (int end = first; end >= 0; end = next[other_end(end)]) chain.push_back(end);
  }
  return chains;
}

Stroke stroke_along(const Task& task, const Chain& chain, const std::vector<Stroke>& strokes) {
  Stroke whole{{end_of(strokes, chain.front())}, {}};
  for (const int end : chain) {
    Stroke stroke = strokes[end / 2];
    if (end % 2 == 1) std::reverse(stroke.stations.begin(), stroke.stations.end());
    lay_to(task, stroke.stations.front(), whole.stations);
    whole.stations.insert(whole.stations.end(), stroke.stations.begin() + 1, stroke.stations.end());
    whole.spots.insert(whole.spots.end(), stroke.spots.begin(), stroke.spots.end());
  }
  return whole;
}

/// The last trip of the cheapest way to cut the start of a chain.
struct Ending {
  double cost = kInfinity;
  int first = 0;    // of its strokes, along the chain
  int rooted = -1;  // the end from whose root it sets out, if any
};

/// For each number of the chain's strokes, from none to all.
std::vector<Ending> best_endings(const Task& task, const Chain& chain, const std::vector<Stroke>& strokes,
                                 const std::vector<Root>& roots) {
  std::vector<Ending> best{{.cost = 0}};
  std::vector<double> starts;  // of each stroke, along the chain
  double gone = 0;
  for (int last = 0; last < std::ssize(chain); ++last) {
    const Stroke& stroke = strokes[chain[last] / 2];
    if (last > 0)
      gone += distance(end_of(strokes, other_end(chain[last - 1])).centre, end_of(strokes, chain[last]).centre);
    starts.push_back(gone);
    gone += length_of(centres_of(stroke.stations));
    Ending ending;
    for (int first = last; first >= 0 && last - first < kMostStrokes; --first) {
      const auto offer = [&](double cost, int rooted) {
        if (best[first].cost + cost < ending.cost) ending = {best[first].cost + cost, first, rooted};
      };
      const double length = gone - starts[first];
      offer(length + (kLinkCost - 1) * task.step() + stride_of(task, stroke), -1);
      const int in = chain[first], out = other_end(chain[last]);
      offer(spur_length(task, roots[in], length, end_of(strokes, out).centre), in);
      offer(spur_length(task, roots[out], length, end_of(strokes, in).centre), out);
    }
    best.push_back(ending);
  }
  return best;
}

}  // namespace

std::vector<Spur> trips_through(const Task& task, const std::vector<Stroke>& strokes, const std::vector<Root>& roots,
                                Progress& progress) {
  const std::vector<Chain> chains = chains_of(strokes, kWidestGap * task.step());
  return parallel_collect<Spur>(chains.size(), 4, progress, [&](std::size_t i, std::vector<Spur>& trips) {
    const std::vector<Ending> best = best_endings(task, chains[i], strokes, roots);
    for (auto count = std::ssize(chains[i]); count > 0; count = best[count].first) {
      const int rooted = best[count].rooted;
      Chain trip(chains[i].begin() + best[count].first, chains[i].begin() + count);
      if (rooted == other_end(trip.back())) {
        std::reverse(trip.begin(), trip.end());
        std::transform(trip.begin(), trip.end(), trip.begin(), other_end);
      }
      trips.push_back({rooted < 0 ? Root{} : roots[rooted], stroke_along(task, trip, strokes)});
    }
  });
}

}  // namespace cusp
