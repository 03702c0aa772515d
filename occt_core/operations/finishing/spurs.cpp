#include "operations/finishing/spurs.hpp"

#include <optional>

#include "base/parallel.hpp"
#include "base/point_grid.hpp"

namespace cusp {
namespace {

constexpr double kFarthestRoot = 2.5, kLongestShortCut = 4;  // steps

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

/// From the root along the stroke, only as far as its spots need.
Stations spur_of(const Task& task, const Station& root, const Stroke& stroke) {
  Stations spur{root};
  lay_to(task, stroke.stations.front(), spur);
  spur.insert(spur.end(), stroke.stations.begin() + 1, stroke.stations.end());
  const std::size_t tail = along(spur, spur.size() - 1, -stride_of(task, stroke));
  std::size_t last = tail;
  for (const Spot& spot : stroke.spots) {
    const double enough = finishing_gap(task, spot);
    const auto finishes = [&](const Station& station) {
      return task.left_on(spot.point, spot.normal, station.centre) <= enough;
    };
    const auto first = std::find_if(spur.begin() + static_cast<std::ptrdiff_t>(tail), spur.end(), finishes);
    if (first != spur.end()) last = std::max<std::size_t>(last, first - spur.begin());
  }
  spur.resize(last + 1);
  return spur;
}

/// From the end of a spur back to its start: straight over the surface once that is near, unless that is no shorter.
Stations way_back(const Task& task, std::span<const Station> spur) {
  Stations retraced(spur.rbegin(), spur.rend());
  const auto is_near = [&](const Station& station) {
    return distance(station.centre, spur.front().centre) <= kLongestShortCut * task.step();
  };
  const auto turn = std::find_if(retraced.begin(), retraced.end(), is_near);
  Stations straight{*turn};
  lay_to(task, spur.front(), straight);
  if (length_of(centres_of(straight)) >= 0.95 * length_of(centres_of({turn, retraced.end()}))) return retraced;
  straight.insert(straight.begin(), retraced.begin(), turn);
  return straight;
}

}  // namespace

std::vector<Root> roots_of(const Task& task, const std::vector<Pass>& passes, const std::vector<Stroke>& strokes,
                           Progress& progress) {
  const double step = task.step();
  const auto farthest = [&](const Stroke& stroke) { return (kFarthestRoot - 1) * step + stride_of(task, stroke); };
  double widest = step;
  for (const Stroke& stroke : strokes) widest = std::max(widest, farthest(stroke));
  PointGrid ends(widest);
  for (int end = 0; end < 2 * std::ssize(strokes); ++end) ends.add(end_of(strokes, end).centre, end);
  std::vector<Piece> pieces;
  for (std::size_t i = 0; i < passes.size(); ++i) add_pieces(i, passes[i].stations, pieces);
  const auto offers =
      parallel_collect<std::pair<int, Root>>(pieces.size(), 1, progress, [&](std::size_t i, auto& found) {
        const Stations& stations = passes[pieces[i].list].stations;
        std::unordered_map<int, Root> best;
        for (const Station& station : pieces[i].stations) {
          const std::size_t index = &station - stations.data();
          std::optional<Vec3> tip;
          ends.for_each_near(station.centre, [&](int end, double apart) {
            if (apart > farthest(strokes[end / 2])) return;
            Root& root = best[end];
            if (apart - step / 2 >= root.cost) return;
            if (!tip) {
              const Vec3 &before = stations[along(stations, index, -step)].centre,
                         &after = stations[along(stations, index, step)].centre;
              tip = across(unit(station.centre - before) - unit(after - station.centre), station.normal) / 2;
            }
            // Drawing out a corner is smoother than a spur from a straight pass, so a corner counts as nearer.
            const double corner = std::max(0.0, dot(*tip, unit(end_of(strokes, end).centre - station.centre)));
            const double cost = apart - corner * step / 2;
            if (cost < root.cost) root = {pieces[i].list, index, station.centre, corner, cost};
          });
        }
        found.insert(found.end(), best.begin(), best.end());
      });
  std::vector<Root> roots(2 * strokes.size());
  for (const auto& [end, offer] : offers) {
    if (offer.cost < roots[end].cost) roots[end] = offer;
  }
  return roots;
}

double spur_length(const Task& task, const Root& root, double length, const Vec3& far) {
  const double out = root.cost + length, straight = distance(far, root.centre);
  // It turns round about 0.4 steps short of the stroke's end, since the cutter reaches that far.
  return out + (straight < kLongestShortCut * task.step() ? straight : out) - 0.8 * task.step();
}

Stations with_spurs(const Task& task, const Stations& pass, std::vector<Spur> spurs) {
  std::stable_sort(spurs.begin(), spurs.end(),
                   [](const Spur& a, const Spur& b) { return a.root.station < b.root.station; });
  const double half = task.step() / 2;
  Stations mended{pass.front()};
  std::size_t copied = 0;
  const auto copy_to = [&](std::size_t last) {
    while (copied < last) mended.push_back(pass[++copied]);
  };
  for (std::size_t i = 0; i < spurs.size(); ++i) {
    const Root& root = spurs[i].root;
    const Stations spur = spur_of(task, pass[root.station], spurs[i].stroke);
    // Within this distance of a corner, a pass finishes next to nothing on its inner side that the rest does not.
    const double spare = half * std::min(2.0, root.corner / std::sqrt(std::max(1e-6, 1 - square(root.corner))));
    copy_to(along(pass, root.station, -spare));
    const std::span<const Station> out = std::span(spur).subspan(along(spur, 0, spare));
    const Stations back = way_back(task, out);
    lay_to(task, out.front(), mended);
    mended.insert(mended.end(), out.begin() + 1, out.end());
    mended.insert(mended.end(), back.begin() + 1, back.end());
    copied = std::min(along(pass, root.station, spare), i + 1 < spurs.size() ? spurs[i + 1].root.station : pass.size());
    lay_to(task, pass[copied], mended);
  }
  copy_to(pass.size() - 1);
  return mended;
}

}  // namespace cusp
