#include "milling/mending.hpp"

#include <optional>
#include <unordered_set>

#include "base/clusters.hpp"
#include "base/parallel.hpp"
#include "base/point_grid.hpp"
#include "milling/strokes.hpp"

namespace cusp {
namespace {

constexpr double kLongestSpur = 16, kFarthestRoot = 2.5;  // steps

/// The step beside a stroke. On the level, a flat bottom adds its width.
double stride_of(const Task& task, const Stroke& stroke) {
  const Core& core = task.contact.core();
  const bool is_level = stroke.stations[stroke.stations.size() / 2].normal.z > 1 - 1e-6;
  return task.step() + (is_level ? 2 * (core.taper > 0 ? core.tip : core.radius) : 0);
}

/// Spots that are within the limit help to outline a gap, but must not draw a stroke along a cusp that holds.
std::vector<Spot> near_gaps(const Task& task, std::vector<Spot> spots) {
  std::unordered_set<std::uint64_t> gaps;
  const auto cube = [&](const Spot& spot) { return key_of(cube_of(spot.centre, task.step())); };
  for (const Spot& spot : spots) {
    if (spot.left > task.finish.held_limit()) gaps.insert(cube(spot));
  }
  std::erase_if(spots, [&](const Spot& spot) { return !gaps.contains(cube(spot)); });
  return spots;
}

std::vector<Stroke> all_strokes(const Task& task, const std::vector<Spot>& spots, Progress& progress) {
  Polyline centres;
  for (const Spot& spot : spots) centres.push_back(spot.centre);
  const std::vector<std::vector<int>> patches = clusters_of(centres, 0.4 * task.step());
  return parallel_collect<Stroke>(patches.size(), 1, progress, [&](std::size_t i, std::vector<Stroke>& strokes) {
    std::vector<Spot> patch;
    for (const int member : patches[i]) patch.push_back(spots[member]);
    strokes = strokes_through(task, std::move(patch));
  });
}

std::vector<Stroke> worth_cutting(const Task& task, std::vector<Stroke> strokes, const Survey& survey, bool thrifty) {
  struct Offer {
    double value, area;
    Stroke* stroke;
  };
  std::vector<Offer> offers;
  for (Stroke& stroke : strokes) {
    double area = 0, peak = 0;
    for (const Spot& spot : stroke.spots) {
      peak = std::max(peak, spot.left);
      if (spot.left > task.finish.held_limit()) area += spot.area;
    }
    const double cost = length_of(centres_of(stroke.stations)) + task.step();
    offers.push_back({peak > 0.87 * task.finish.peak_limit() ? kInfinity : area / cost, area, &stroke});
  }
  std::stable_sort(offers.begin(), offers.end(), [](const Offer& a, const Offer& b) { return a.value > b.value; });
  std::vector<Stroke> chosen;
  double excess = survey.short_area - 0.25 * Finish::kShortShare * survey.reachable_area;
  for (const Offer& offer : offers) {
    if ((thrifty && offer.value == 0) || (excess <= 0 && offer.value < kInfinity)) break;
    excess -= offer.area;
    chosen.push_back(std::move(*offer.stroke));
  }
  return chosen;
}

/// The station that is `length` along the pass from `index`, backward if that is negative, or else the pass's end.
std::size_t along(const Stations& stations, std::size_t index, double length) {
  for (double gone = 0; length < 0 ? index > 0 : index + 1 < stations.size();) {
    const std::size_t next = length < 0 ? index - 1 : index + 1;
    gone += distance(stations[index].centre, stations[next].centre);
    if (gone > std::abs(length)) break;
    index = next;
  }
  return index;
}

/// Where a stroke leaves a pass.
struct Root {
  std::size_t pass = 0, station = 0;
  std::size_t stroke = 0;
  bool from_back = false;  // whether the stroke's last station is the near one
  double corner = 0;       // the sine of half the pass's turn there, if its tip points at the stroke
  double cost = kInfinity;
};

std::vector<Root> roots_of(const Task& task, const std::vector<Pass>& passes, const std::vector<Stroke>& strokes,
                           Progress& progress) {
  const double step = task.step();
  const auto farthest = [&](const Stroke& stroke) { return (kFarthestRoot - 1) * step + stride_of(task, stroke); };
  double widest = step;
  for (const Stroke& stroke : strokes) widest = std::max(widest, farthest(stroke));
  PointGrid ends(widest);
  Polyline end_points;
  for (const Stroke& stroke : strokes) {
    for (const Station& end : {stroke.stations.front(), stroke.stations.back()}) {
      ends.add(end.centre, static_cast<int>(end_points.size()));
      end_points.push_back(end.centre);
    }
  }
  std::vector<Piece> pieces;
  for (std::size_t i = 0; i < passes.size(); ++i) add_pieces(i, passes[i].stations, pieces);
  const std::vector<Root> offers = parallel_collect<Root>(pieces.size(), 1, progress, [&](std::size_t i, auto& found) {
    const Stations& stations = passes[pieces[i].list].stations;
    std::unordered_map<int, Root> best;
    for (const Station& station : pieces[i].stations) {
      const std::size_t index = &station - stations.data();
      std::optional<Vec3> tip;
      ends.for_each_near(station.centre, [&](int end, double apart) {
        if (apart > farthest(strokes[end / 2])) return;
        Root& root = best[end / 2];
        if (apart - step / 2 >= root.cost) return;
        if (!tip) {
          const Vec3 &before = stations[along(stations, index, -step)].centre,
                     &after = stations[along(stations, index, step)].centre;
          tip = across(unit(station.centre - before) - unit(after - station.centre), station.normal) / 2;
        }
        // Drawing out a corner is smoother than a spur from a straight pass, so a corner counts as nearer.
        const double corner = std::max(0.0, dot(*tip, unit(end_points[end] - station.centre)));
        const double cost = apart - corner * step / 2;
        if (cost < root.cost)
          root = {pieces[i].list, index, static_cast<std::size_t>(end / 2), end % 2 == 1, corner, cost};
      });
    }
    for (const auto& entry : best) found.push_back(entry.second);
  });
  std::vector<Root> roots(strokes.size());
  for (const Root& offer : offers) {
    if (offer.cost < roots[offer.stroke].cost) roots[offer.stroke] = offer;
  }
  return roots;
}

/// From the root along the stroke, only as far as its spots need.
Stations spur_of(const Task& task, const Station& root, Stroke stroke, bool from_back) {
  if (from_back) std::reverse(stroke.stations.begin(), stroke.stations.end());
  Stations spur{root};
  lay_to(task, stroke.stations.front(), spur);
  spur.insert(spur.end(), stroke.stations.begin() + 1, stroke.stations.end());
  const std::size_t tail = along(spur, spur.size() - 1, -stride_of(task, stroke));
  std::size_t last = tail;
  for (const Spot& spot : stroke.spots) {
    const double enough = finishing_gap(task, spot);
    const auto finishes = [&](const Station& station) {
      return task.contact.gap_to(spot.point, station.centre) <= enough;
    };
    const auto first = std::find_if(spur.begin() + static_cast<std::ptrdiff_t>(tail), spur.end(), finishes);
    if (first != spur.end()) last = std::max<std::size_t>(last, first - spur.begin());
  }
  spur.resize(last + 1);
  return spur;
}

/// `roots` are in order along the pass.
Stations with_spurs(const Task& task, const Stations& pass, std::span<const Root> roots,
                    const std::vector<Stroke>& strokes) {
  const double half = task.step() / 2;
  Stations mended{pass.front()};
  std::size_t copied = 0;
  const auto copy_to = [&](std::size_t last) {
    while (copied < last) mended.push_back(pass[++copied]);
  };
  for (std::size_t i = 0; i < roots.size(); ++i) {
    const Root& root = roots[i];
    const Stations spur = spur_of(task, pass[root.station], strokes[root.stroke], root.from_back);
    // Within this distance of a corner, a pass finishes next to nothing on its inner side that the rest does not.
    const double spare = half * std::min(2.0, root.corner / std::sqrt(std::max(1e-6, 1 - square(root.corner))));
    copy_to(along(pass, root.station, -spare));
    const auto fork = static_cast<std::ptrdiff_t>(along(spur, 0, spare));
    lay_to(task, spur[fork], mended);
    mended.insert(mended.end(), spur.begin() + fork + 1, spur.end());
    mended.insert(mended.end(), spur.rbegin() + 1, spur.rend() - fork);
    copied = std::min(along(pass, root.station, spare), i + 1 < roots.size() ? roots[i + 1].station : pass.size());
    lay_to(task, pass[copied], mended);
  }
  copy_to(pass.size() - 1);
  return mended;
}

}  // namespace

std::vector<Pass> mend(const Task& task, std::vector<Pass> passes, const Survey& survey, Direction direction,
                       bool thrifty, Progress& progress) {
  const std::vector<Spot> spots = thrifty ? near_gaps(task, survey.shortfalls) : survey.shortfalls;
  const std::vector<Stroke> strokes = worth_cutting(task, all_strokes(task, spots, progress), survey, thrifty);
  const std::vector<Root> roots = roots_of(task, passes, strokes, progress);

  std::vector<std::vector<Root>> spurs(passes.size());
  for (std::size_t i = 0; i < strokes.size(); ++i) {
    const double longest = (kLongestSpur - 1) * task.step() + stride_of(task, strokes[i]);
    if (roots[i].cost < kInfinity && length_of(centres_of(strokes[i].stations)) <= longest) {
      spurs[roots[i].pass].push_back(roots[i]);
    } else {
      passes.push_back(directed({strokes[i].stations}, direction));
    }
  }
  for_chunks(spurs.size(), 1, progress, [&](std::size_t i, std::size_t) {
    if (spurs[i].empty()) return;
    std::stable_sort(spurs[i].begin(), spurs[i].end(),
                     [](const Root& a, const Root& b) { return a.station < b.station; });
    passes[i].stations = with_spurs(task, passes[i].stations, spurs[i], strokes);
  });
  return passes;
}

}  // namespace cusp
