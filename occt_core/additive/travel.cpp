#include "additive/travel.hpp"

#include <map>
#include <optional>
#include <random>

#include "additive/edges.hpp"

namespace cusp::additive {
namespace {

/// The copy of `point` that is nearest to `other`.
Vec3 image_near(Vec3 point, const Vec3& other, double period) {
  if (period > 0) point.x -= period * std::round((point.x - other.x) / period);
  return point;
}

void start_at(Strand& loop, std::size_t start) {
  const Vec3 advance = loop.points.back() - loop.points.front();
  loop.points.pop_back();
  for (std::size_t i = 0; i < start; ++i) loop.points[i] += advance;
  const auto shift = static_cast<std::ptrdiff_t>(start);
  std::rotate(loop.points.begin(), loop.points.begin() + shift, loop.points.end());
  std::rotate(loop.widths.begin(), loop.widths.begin() + shift, loop.widths.end());
  loop.points.push_back(loop.points.front() + advance);
}

/// Material is on the left, so an inside corner turns right.
std::size_t seam_of(const Polyline& loop, Seam seam, std::mt19937& random) {
  const std::size_t count = loop.size() - 1;
  if (seam == Seam::kRandom) return random() % count;
  const auto merit = [&](std::size_t i) {
    const Vec3 in = i == 0 ? loop[count] - loop[count - 1] : loop[i] - loop[i - 1], out = loop[i + 1] - loop[i];
    const bool is_corner = seam == Seam::kCorner && dot(in, out) < 0.75 * std::sqrt(dot(in, in) * dot(out, out));
    return std::pair(is_corner ? (cross(in, out).z < 0 ? 2 : 1) : 0, loop[i].y + 0.01 * loop[i].x);
  };
  std::size_t best = 0;
  for (std::size_t i = 1; i < count; ++i) {
    if (merit(i) > merit(best)) best = i;
  }
  return best;
}

struct Waiting {
  Strand* strand;
  bool has_seam;
  Box box;
};

struct Entry {
  double gap = kInfinity;  // squared
  std::size_t strand = 0, point = 0;
};

Entry nearest_entry(const std::vector<Waiting>& group, const Vec3& from, double period) {
  Entry best;
  for (std::size_t i = 0; i < group.size(); ++i) {
    const Strand& strand = *group[i].strand;
    const auto consider = [&](std::size_t point) {
      const Vec3 step = image_near(strand.points[point], from, period) - from;
      if (dot(step, step) < best.gap) best = {dot(step, step), i, point};
    };
    consider(0);
    if (!strand.closed) {
      consider(strand.points.size() - 1);
    } else if (const Box& box = group[i].box;
               !group[i].has_seam && square(box.distance_to(image_near(from, box.centre(), period))) < best.gap) {
      for (std::size_t point = 1; point + 1 < strand.points.size(); ++point) consider(point);
    }
  }
  return best;
}

/// Ways through a region that keep off its outer wall.
class Comb {
 public:
  Comb(const Polygons& region, double width)
      : width_(width),
        lanes_(mitred(region, -width)),
        outline_(region),
        lane_(lanes_),
        wall_(mitred(region, -0.9 * width)) {}

  /// Whether the straight way crosses no outline.
  bool is_open(const Vec3& from, const Vec3& to) const { return outline_.crossings(from, to).empty(); }

  std::optional<Polyline> way(const Vec3& from, const Vec3& to) const {
    if (!outline_.contains(from) || !outline_.contains(to)) return {};
    Polyline points = round_obstacles(from, to);
    for (std::size_t i = 1; i < points.size(); ++i) {
      if (!is_open(points[i - 1], points[i])) return {};
    }
    // Each point goes to the furthest that it sees, of a few that are tried.
    Polyline taut{from};
    for (std::size_t at = 0; at + 1 < points.size(); taut.push_back(points[at])) {
      std::size_t leap = points.size() - 1 - at;
      const auto sees = [&](const Vec3& goal) {
        return wall_.crossings(points[at], goal).empty() && is_open(points[at], goal);
      };
      while (leap > 1 && !sees(points[at + leap])) leap = leap * 2 / 3;
      at += leap;
    }
    return taut;
  }

 private:
  /// The straight way, except that it follows the shorter side of each loop of the lanes that it meets.
  Polyline round_obstacles(const Vec3& from, const Vec3& to) const {
    const auto onto_lanes = [&](const Vec3& end) {
      return lane_.contains(end) ? Edges::Place{nullptr, end} : lane_.nearest(end, 3 * width_);
    };
    const Edges::Place first = onto_lanes(from), last = onto_lanes(to);
    std::vector<Edges::Place> met = lane_.crossings(first.edge ? first.point : from, last.edge ? last.point : to);
    if (first.edge) met.insert(met.begin(), first);
    if (last.edge) met.push_back(last);
    Polyline points{from};
    for (auto enter = met.begin(); enter != met.end();) {
      auto leave = met.end() - 1;
      while (leave->edge->loop != enter->edge->loop) --leave;
      const Polyline ahead = along(*enter, *leave);
      Polyline back = along(*leave, *enter);
      std::reverse(back.begin(), back.end());
      const Polyline& shorter = length_of(ahead) <= length_of(back) ? ahead : back;
      points.insert(points.end(), shorter.begin(), shorter.end());
      enter = leave + 1;
    }
    points.push_back(to);
    return points;
  }

  Polyline along(const Edges::Place& from, const Edges::Place& to) const {
    const Polyline& loop = lanes_[from.edge->loop];
    Polyline points{from.point};
    for (int i = from.edge->index; i != to.edge->index;)
      points.push_back(loop[i = (i + 1) % static_cast<int>(loop.size() - 1)]);
    points.push_back(to.point);
    return points;
  }

  double width_;
  Polygons lanes_;
  Edges outline_, lane_, wall_;
};

}  // namespace

Strands in_order(Strands strands, Vec3 from, double period, Seam seam, unsigned layer) {
  std::mt19937 random(layer);
  std::map<int, std::map<int, std::vector<Waiting>>> islands;
  for (Strand& strand : strands) {
    const bool is_wall = strand.feature == Feature::kOuterWall || strand.feature == Feature::kInnerWall;
    const bool has_seam = strand.closed && is_wall && seam != Seam::kNearest;
    if (has_seam) start_at(strand, seam_of(strand.points, seam, random));
    Box box;
    for (const Vec3& point : strand.points) box.add(point);
    islands[strand.island][strand.rank].push_back({&strand, has_seam, box});
  }
  Strands ordered;
  ordered.reserve(strands.size());
  while (!islands.empty()) {
    auto next = islands.begin();
    double least = next->first < 0 ? 0 : kInfinity;
    for (auto island = islands.begin(); least > 0 && island != islands.end(); ++island) {
      const double gap = nearest_entry(island->second.begin()->second, from, period).gap;
      if (gap < least) least = gap, next = island;
    }
    for (auto& [rank, group] : next->second) {
      while (!group.empty()) {
        const Entry entry = nearest_entry(group, from, period);
        Strand& strand = ordered.emplace_back(std::move(*group[entry.strand].strand));
        if (entry.point > 0) strand.closed ? start_at(strand, entry.point) : strand.reverse();
        from = strand.points.back();
        group[entry.strand] = group.back();
        group.pop_back();
      }
    }
    islands.erase(next);
  }
  return ordered;
}

void add_approaches(Strands& strands, Vec3 from, const Slice& slice, double width) {
  constexpr double kLongestDry = 15;  // mm; over a longer way, the nozzle would run empty
  const Comb comb(slice.region, width);
  for (Strand& strand : strands) {
    from = image_near(from, {slice.period / 2, 0, 0}, slice.period);
    const Vec3 to = image_near(strand.points.front(), from, slice.period);
    strand.approach = {from, to};
    if (distance(from, to) > (is_part(strand.feature) ? 3 : 8) * width || !comb.is_open(from, to)) {
      const std::optional<Polyline> way = comb.way(from, to);
      if (way) strand.approach = *way;
      strand.retracts = !way || length_of(*way) > kLongestDry;
    }
    from = strand.points.back();
  }
}

}  // namespace cusp::additive
