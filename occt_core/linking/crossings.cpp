#include "linking/crossings.hpp"

namespace cusp {
namespace {

/// A height along a crossing, by the share of the way.
struct Line {
  double start = 0, end = 0;

  double at(double share) const { return std::lerp(start, end, share); }
  double meets(const Line& other) const { return (other.start - start) / (end - start - other.end + other.start); }
};

/// The way under all the lines, which are in order of falling slope.
Polyline under(const std::vector<Line>& lines, const Vec3& from, const Vec3& to) {
  const auto point = [&](const Line& line, double share) {
    Vec3 place = lerp(from, to, share);
    place.z = line.at(share);
    return place;
  };
  Polyline corners{point(lines.front(), 0)};
  for (std::size_t i = 1; i < lines.size(); ++i) corners.push_back(point(lines[i], lines[i].meets(lines[i - 1])));
  corners.push_back(point(lines.back(), 1));
  return corners;
}

double top_of(const Polyline& line) {
  return std::max_element(line.begin(), line.end(), [](const Vec3& a, const Vec3& b) { return a.z < b.z; })->z;
}

}  // namespace

Polyline taut_crossing(const ClearanceZone& air, const Vec3& from, const Vec3& to) {
  const std::vector<double> heights = air.profile(from, to);
  const int pieces = static_cast<int>(heights.size());
  std::vector<std::pair<int, double>> hull;
  for (int i = 0; i <= pieces; ++i) {
    const double height = std::max(i > 0 ? heights[i - 1] : from.z, i < pieces ? heights[i] : to.z);
    for (; hull.size() >= 2; hull.pop_back()) {
      const auto [j, a] = hull[hull.size() - 2];
      const auto [k, b] = hull.back();
      if ((b - a) * (i - j) > (height - a) * (k - j) + 1e-9) break;
    }
    hull.emplace_back(i, height);
  }
  Polyline corners;
  for (const auto& [i, height] : hull) corners.emplace_back(lerp(from, to, 1.0 * i / pieces)).z = height;
  return corners;
}

std::vector<Polyline> straightened(const Polyline& taut, double plane) {
  constexpr std::size_t kMostLines = 6;
  const Vec3 &from = taut.front(), &to = taut.back();
  const double length = distance_xy(from, to);
  const Line level{top_of(taut), top_of(taut)};
  std::vector<Line> rising, falling;
  const std::size_t count = taut.size() - 1, kept = std::min(count, kMostLines);
  for (std::size_t k = 0; length > 0 && k < kept; ++k) {
    const std::size_t i = kept > 1 ? k * (count - 1) / (kept - 1) : 0;
    const double rise = (taut[i + 1].z - taut[i].z) * length / distance_xy(taut[i], taut[i + 1]);
    const double start = taut[i].z - rise * distance_xy(from, taut[i]) / length;
    if (std::abs(rise) > 1e-3) (rise > 0 ? rising : falling).push_back({start, start + rise});
  }
  std::vector<Polyline> ways{under({level}, from, to)};
  const auto add = [&](const std::vector<Line>& lines) {
    Polyline way = under(lines, from, to);
    if (top_of(way) <= std::max(plane, level.start) + 1e-9) ways.push_back(std::move(way));
  };
  for (const Line& down : falling) {
    add({down});
    add({level, down});
  }
  for (const Line& up : rising) {
    add({up});
    add({up, level});
    for (const Line& down : falling) {
      add({up, down});
      add({up, level, down});
    }
  }
  return ways;
}

std::vector<Polyline> detours(const ClearanceZone& air, const Polyline& taut, const Box& room,
                              const std::function<bool(const Polyline&)>& is_worth_trying) {
  std::vector<Polyline> ways;
  const double low = std::max(taut.front().z, taut.back().z), limit = std::lerp(low, top_of(taut), 0.3);
  if (top_of(taut) < low + air.gap()) return ways;
  const auto is_high = [&](const Vec3& corner) { return corner.z > limit; };
  const auto lowered = [&](const Vec3& point) { return Vec3{point.x, point.y, low}; };
  const Vec3 from = lowered(taut.front()), to = lowered(taut.back()), sideways = unit(cross(kUp, to - from));
  const Vec3 first = lowered(*std::find_if(taut.begin(), taut.end(), is_high));
  const Vec3 last = lowered(*std::find_if(taut.rbegin(), taut.rend(), is_high));
  const auto height_of = [&](const Polyline& way) {
    double height = low;
    for (std::size_t i = 1; i + 1 < way.size(); ++i) height = std::max(height, air.lowest(way[i]));
    for (std::size_t i = 1; i < way.size() && height <= limit; ++i) {
      height = std::max(height, air.lowest_along(way[i - 1], way[i], limit));
    }
    return height;
  };
  for (const Polyline& corners : {Polyline{lerp(first, last, 0.5)}, Polyline{first, last}}) {
    for (const double side : {1.0, -1.0}) {
      for (int step = 0;; ++step) {
        const double offset = side * std::max(air.gap(), distance(from, to) / 20) * std::pow(1.25, step);
        Polyline way{from};
        for (const Vec3& corner : corners) way.push_back(corner + offset * sideways);
        const auto is_outside = [&](const Vec3& at) { return room.distance_to({at.x, at.y, room.low.z}) > 0; };
        if (std::any_of(way.begin() + 1, way.end(), is_outside)) break;
        way.push_back(to);
        if (!is_worth_trying(way)) break;
        const double height = height_of(way);
        if (height > limit) continue;
        for (Vec3& corner : way) corner.z = height;
        ways.push_back(std::move(way));
        break;
      }
    }
  }
  return ways;
}

Polyline with_round_corners(const Polyline& line, double reach) {
  Polyline round{line.front()};
  for (std::size_t i = 1; i + 1 < line.size(); ++i) {
    const Vec3 back = line[i - 1] - line[i], on = line[i + 1] - line[i];
    // The end legs are not shared with another corner.
    const double leg = std::min({reach, norm(back) / (i == 1 ? 1 : 2), norm(on) / (i + 2 == line.size() ? 1 : 2)});
    const int pieces = pieces_of(std::acos(std::clamp(-dot(unit(back), unit(on)), -1.0, 1.0)), 20 * kDegree) - 1;
    if (pieces == 0) round.push_back(line[i]);
    for (int k = 0; pieces > 0 && k <= pieces + 1; ++k) {
      const double t = k / (pieces + 1.0);
      round.push_back(line[i] + leg * square(1 - t) * unit(back) + leg * square(t) * unit(on));
    }
  }
  round.push_back(line.back());
  return round;
}

}  // namespace cusp
