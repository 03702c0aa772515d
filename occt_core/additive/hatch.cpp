#include "additive/hatch.hpp"

namespace cusp::additive {

Vec3 wave_of(const Slice& slice, double angle, double spacing, bool stacks) {
  Vec3 wave = Vec3{-std::sin(angle), std::cos(angle), 0} / spacing;
  for (int axis = 0; stacks && axis < 2; ++axis) {
    const double steps = std::log(slice.scale[axis]) / std::log(1.25);
    wave[axis] *= std::pow(1.25, std::round(steps) - steps);
  }
  if (slice.period == 0) return wave;
  const double turns = std::round(wave.x * slice.period);
  wave.x = (turns == 0 && std::abs(wave.x) > std::abs(wave.y) ? 1 : turns) / slice.period;
  return wave;
}

std::vector<std::vector<std::pair<Vec3, Vec3>>> hatch_lines(const Polygons& area, const Vec3& wave) {
  if (area.empty()) return {};
  const auto line_above = [&](const Vec3& point) { return static_cast<int>(std::ceil(dot(point, wave) - 0.5)); };
  int first = std::numeric_limits<int>::max(), last = std::numeric_limits<int>::min();
  for (const Polyline& loop : area) {
    for (const Vec3& point : loop) first = std::min(first, line_above(point)), last = std::max(last, line_above(point));
  }
  std::vector<Polyline> crossings(last - first);
  for (const Polyline& loop : area) {
    for (std::size_t i = 1; i < loop.size(); ++i) {
      const Vec3 &a = loop[i - 1], &b = loop[i];
      const auto [from, to] = std::minmax({line_above(a), line_above(b)});
      for (int line = from; line < to; ++line)
        crossings[line - first].push_back(lerp(a, b, (line + 0.5 - dot(a, wave)) / dot(b - a, wave)));
    }
  }
  const Vec3 along = cross(wave, kUp);
  std::vector<std::vector<std::pair<Vec3, Vec3>>> lines;
  for (Polyline& points : crossings) {
    std::sort(points.begin(), points.end(),
              [&](const Vec3& a, const Vec3& b) { return dot(a, along) < dot(b, along); });
    lines.emplace_back();
    for (std::size_t i = 1; i < points.size(); i += 2) lines.back().emplace_back(points[i - 1], points[i]);
  }
  return lines;
}

void add_hatch(const Polygons& area, const Vec3& wave, Feature feature, double width, Strands& strands) {
  struct Run {
    std::size_t strand;
    bool ran_forward;
  };
  std::vector<Run> open;
  for (const auto& line : hatch_lines(area, wave)) {
    std::vector<Run> next;
    for (const std::pair<Vec3, Vec3>& piece : line) {
      if (distance(piece.first, piece.second) < width / 4) continue;
      const auto run = std::find_if(open.begin(), open.end(), [&](const Run& each) {
        return distance(strands[each.strand].points.back(), each.ran_forward ? piece.second : piece.first) < 3 * width;
      });
      if (run == open.end()) {
        next.push_back({strands.size(), true});
        strands.push_back({feature, {piece.first, piece.second}, {width}});
        continue;
      }
      Strand& strand = strands[run->strand];
      strand.points.push_back(run->ran_forward ? piece.second : piece.first);
      strand.points.push_back(run->ran_forward ? piece.first : piece.second);
      strand.widths.insert(strand.widths.end(), {0, width});
      next.push_back({run->strand, !run->ran_forward});
      open.erase(run);
    }
    open = std::move(next);
  }
}

void add_fitted_hatch(const Polygons& area, double angle, Feature feature, double width, Strands& strands) {
  const Vec3 sideways{-std::sin(angle), std::cos(angle), 0};
  for (Polygons island : islands_of(area)) {
    Interval extent{kInfinity, -kInfinity};
    for (const Vec3& point : island[0])
      extent = {std::min(extent.low, dot(point, sideways)), std::max(extent.high, dot(point, sideways))};
    const double breadth = extent.high - extent.low, spacing = breadth / std::max(1.0, std::round(breadth / width));
    if (breadth < width / 4) continue;
    for (Polyline& loop : island) {
      for (Vec3& point : loop) point -= extent.low * sideways;
    }
    const std::size_t first = strands.size();
    add_hatch(island, sideways / spacing, feature, spacing, strands);
    for (std::size_t i = first; i < strands.size(); ++i) {
      for (Vec3& point : strands[i].points) point += extent.low * sideways;
    }
  }
}

void add_circles(const Polygons& area, Feature feature, double width, double resolution, Strands& strands) {
  double furthest = 0;
  for (const Polyline& loop : area) {
    for (const Vec3& point : loop) furthest = std::max(furthest, norm(point));
  }
  std::vector<Polyline> circles;
  for (int i = 0; (i + 0.5) * width < furthest; ++i) circles.push_back(circle((i + 0.5) * width, resolution));
  for (Polyline& piece : pieces_within(circles, area)) {
    if (length_of(piece) < width / 4) continue;
    const std::vector widths(piece.size() - 1, width);
    const bool closed = piece.front() == piece.back();
    strands.push_back({feature, std::move(piece), widths, closed});
  }
}

}  // namespace cusp::additive
