#include "operations/finishing/strokes.hpp"

#include <queue>

#include "base/point_grid.hpp"

namespace cusp {
namespace {

/// Centres at least `gap` apart. The spots come worst first, so those that remain lie along the ridge of a patch.
Polyline thinned(const std::vector<Spot>& spots, double gap) {
  Polyline nodes;
  PointGrid grid(gap);
  for (const Spot& spot : spots) {
    bool crowded = false;
    grid.for_each_near(spot.centre, [&](int, double) { crowded = true; });
    if (crowded) continue;
    grid.add(spot.centre, 0);
    nodes.push_back(spot.centre);
  }
  return nodes;
}

/// Finds ways through nodes in hops of a limited length.
class Hopper {
 public:
  Hopper(const Polyline& nodes, double hop)
      : nodes_(nodes), grid_(hop), cost_(nodes.size(), kInfinity), previous_(nodes.size()), searched_(nodes.size()) {
    for (std::size_t i = 0; i < nodes.size(); ++i) grid_.add(nodes[i], static_cast<int>(i));
  }

  bool is_new(int node) const { return searched_[node] == 0; }

  /// The way between the two ends of all that is joined to `node`.
  Polyline longest_way(int node) {
    const int start = farthest_from(node);
    Polyline way;
    for (int at = farthest_from(start); at >= 0; at = previous_[at]) way.push_back(nodes_[at]);
    return way;
  }

 private:
  int farthest_from(int start) {
    ++search_;
    std::priority_queue<std::pair<double, int>, std::vector<std::pair<double, int>>, std::greater<>> open;
    const auto offer = [&](int node, double cost, int from) {
      if (searched_[node] == search_ && cost_[node] <= cost) return;
      std::tie(searched_[node], cost_[node], previous_[node]) = std::tuple(search_, cost, from);
      open.emplace(cost, node);
    };
    int last = start;
    for (offer(start, 0, -1); !open.empty();) {
      const std::pair<double, int> next = open.top();
      open.pop();
      if (next.first > cost_[next.second]) continue;
      last = next.second;
      // Squared lengths make short hops the cheaper, so the way takes in every node that it passes.
      grid_.for_each_near(nodes_[last], [&](int node, double apart) { offer(node, next.first + square(apart), last); });
    }
    return last;
  }

  const Polyline& nodes_;
  PointGrid grid_;
  std::vector<double> cost_;
  std::vector<int> previous_, searched_;
  int search_ = 0;
};

/// Slides a way sideways to the middle of the band of spots that it runs along. In a band that is wider than a step it
/// keeps to the left, so that what it leaves is in one piece. `grid` holds the spots' centres.
Polyline centred(const Task& task, Polyline way, const std::vector<Spot>& spots, const PointGrid& grid) {
  const double step = task.step();
  const std::size_t last = way.size() - 1;
  for (int round = 0; round < 3 && last > 0; ++round) {
    const Polyline line = way;
    for (std::size_t i = 0; i <= last; ++i) {
      const Vec3 heading = unit(line[std::min(last, i + 3)] - line[i - std::min<std::size_t>(i, 3)]);
      const Vec3 left = unit(cross(station_near(task, line[i]).normal, heading));
      Interval band{kInfinity, -kInfinity};
      grid.for_each_near(line[i], [&](int spot, double) {
        const Vec3 to = spots[spot].centre - line[i];
        if (std::abs(dot(to, heading)) < 0.35 * step)
          band = {std::min(band.low, dot(to, left)), std::max(band.high, dot(to, left))};
      });
      if (band.low <= band.high) way[i] += std::max((band.low + band.high) / 2, band.high - 0.45 * step) * left;
    }
    way = smoothed(way, 6, false);
  }
  return way;
}

/// Moves each spot that one of the strokes finishes into the nearest such stroke.
void share_out(const Task& task, std::vector<Spot>& spots, std::vector<Stroke>& strokes) {
  std::vector<Polyline> curves;
  std::vector<std::size_t> owners;  // of each segment
  for (std::size_t i = 0; i < strokes.size(); ++i) {
    curves.push_back(centres_of(strokes[i].stations));
    owners.insert(owners.end(), std::max<std::size_t>(1, curves.back().size() - 1), i);
  }
  const Sweep sweep(std::move(curves), task.contact.core(), task.contact.corner());
  std::erase_if(spots, [&](const Spot& spot) {
    const int segment = sweep.nearest(spot.point, spot.normal, finishing_gap(task, spot)).segment;
    if (segment >= 0) strokes[owners[segment]].spots.push_back(spot);
    return segment >= 0;
  });
}

}  // namespace

double stride_of(const Task& task, const Stroke& stroke) {
  const Core& core = task.contact.core();
  const bool is_level = stroke.stations[stroke.stations.size() / 2].normal.z > 1 - 1e-6;
  if (is_level && task.has_cone()) return 2 * (core.tip + std::min(core.slant(), task.finish.scallop / core.taper));
  return task.step() + (is_level ? 2 * core.radius : 0);
}

double finishing_gap(const Task& task, const Spot& spot) {
  // Aim under the scallop, for the sake of the unmeasured points around the spot.
  return std::max(0.9 * task.finish.scallop,
                  task.left_on(spot.point, spot.normal, spot.centre) + task.finish.scallop / 4);
}

std::vector<Stroke> strokes_through(const Task& task, std::vector<Spot> spots) {
  std::stable_sort(spots.begin(), spots.end(), [](const Spot& a, const Spot& b) { return a.left > b.left; });
  std::vector<Stroke> all;
  for (bool smooth = true; !spots.empty();) {
    const Polyline nodes = thinned(spots, 0.45 * task.step());
    Hopper hopper(nodes, 1.2 * task.step());
    PointGrid grid(task.step());
    for (int i = 0; i < std::ssize(spots); ++i) grid.add(spots[i].centre, i);
    std::vector<Stroke> strokes;
    for (int node = 0; node < static_cast<int>(nodes.size()); ++node) {
      if (!hopper.is_new(node)) continue;
      Polyline way = hopper.longest_way(node);
      if (smooth) way = centred(task, smoothed(way, 12, false), spots, grid);
      Stations stations;
      for (const Vec3& centre : way) stations.push_back(station_near(task, centre));
      strokes.push_back({lay_along(task, stations), {}});
    }
    const std::size_t before = spots.size();
    share_out(task, spots, strokes);
    if (spots.size() == before && !smooth) break;  // the survey will report them
    smooth = spots.size() < before;
    for (Stroke& stroke : strokes) {
      if (!stroke.spots.empty()) all.push_back(std::move(stroke));
    }
  }
  return all;
}

}  // namespace cusp
