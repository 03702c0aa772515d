#include "additive/ribbons.hpp"

#include "additive/edges.hpp"

namespace cusp::additive {
namespace {

constexpr double kFinest = 0.1;

Vec3 inward_of(const Edges::Edge& edge) { return cross(kUp, unit(edge.to - edge.from)); }

/// The radius of the circle that touches `own` at `point` and an edge that faces it. Both sides of a strip find the
/// same circles, so only the earlier edge has them; the other gets zero.
double radius_at(const Edges& edges, const Edges::Edge& own, const Vec3& point, double largest) {
  const Vec3 normal = inward_of(own);
  const Edges::Edge* facing = nullptr;
  double radius = largest;
  edges.for_each_near(point, point + 2 * largest * normal, largest, [&](const Edges::Edge& edge) {
    if (dot(edge.to - edge.from, own.to - own.from) >= 0) return;
    const Vec3 other = inward_of(edge);
    if (dot(other, normal) > -0.3) return;
    double found = dot(other, point - edge.from) / (1 - dot(other, normal));
    const double along = nearest_fraction(point + found * normal, edge.from, edge.to);
    if (along == 0 || along == 1) {
      const Vec3 corner = (along == 0 ? edge.from : edge.to) - point;
      found = dot(corner, corner) / (2 * dot(corner, normal));
    }
    if (found > 0 && found < radius) radius = found, facing = &edge;
  });
  if (facing == nullptr || facing < &own) return 0;
  return edges.nearest(point + radius * normal, 0.7 * radius).edge != nullptr ? 0 : radius;
}

/// Runs of the circles' centres, with the radius as Z.
std::vector<Polyline> middles_of(const Edges& edges, double width) {
  std::vector<Polyline> runs(1);
  for (const Edges::Edge& edge : edges.all()) {
    const int pieces = pieces_of(distance(edge.from, edge.to), width);
    for (int i = 0; i <= pieces; ++i) {
      const Vec3 point = lerp(edge.from, edge.to, std::clamp(1.0 * i, 0.02, pieces - 0.02) / pieces);
      const double radius = radius_at(edges, edge, point, 1.3 * width);
      if (2 * radius < kFinest) continue;
      const Vec3 centre = point + radius * (inward_of(edge) + kUp);
      if (!runs.back().empty() && distance_xy(runs.back().back(), centre) > 1.5 * width) runs.emplace_back();
      // Round a corner, the circles of the next edge begin a little behind.
      if (runs.back().empty() || dot(centre - runs.back().back(), edge.to - edge.from) > 0)
        runs.back().push_back(centre);
    }
  }
  return runs;
}

/// The last circle is some way from the strip's end. The bead goes on until its own round end is about there.
void extend(Polyline& run, const Edges& edges, double width) {
  const Vec3 end = run.back(), heading = unit(across(end - run[run.size() - 2], kUp));
  const std::vector<Edges::Place> met = edges.crossings(across(end, kUp), across(end, kUp) + 2 * width * heading);
  const double more = met.empty() ? 0 : distance_xy(met[0].point, end) - end.z / 2;
  if (more > 0 && end.z > kFinest) run.back() += more * heading;
}

/// A blob has no middle line, and gets one stroke of its volume.
void add_stroke(const Polygons& blob, const Edges& edges, Feature feature, double width, Strands& strands) {
  const Box box = bounds_of(blob);
  const double area = area_of(blob), length = std::max(area / (1.5 * width), width / 2);
  if (area < 0.4 * square(width) || norm(box.size()) > 5 * width || !edges.contains(box.centre())) return;
  const Vec3 half = length / 2 * pole_of(box.size().x >= box.size().y ? 0 : 1);
  strands.push_back({feature, {box.centre() - half, box.centre() + half}, {area / length}});
}

}  // namespace

void add_ribbons(const Polygons& area, Feature feature, double width, double narrowest, Strands& strands) {
  if (area.empty()) return;
  for (const Polygons& island : islands_of(area)) {
    if (area_of(island) < kFinest * width) continue;
    const Edges edges(island);
    Strands found;
    double covered = 0;
    for (Polyline& run : middles_of(edges, width)) {
      if (length_of(run) < width / 2) continue;
      const bool closed = length_of(run) > 6 * width && distance_xy(run.front(), run.back()) < width / 2;
      if (closed) run.push_back(run.front());
      Strand& strand = found.emplace_back(Strand{feature, thinned(run, 0.015), {}, closed});
      for (int end = 0; end < 2 && !closed; ++end) {
        extend(strand.points, edges, width);
        strand.reverse();
      }
      for (std::size_t i = 1; i < strand.points.size(); ++i) {
        strand.widths.push_back(strand.points[i - 1].z + strand.points[i].z);
        covered += strand.widths.back() * distance_xy(strand.points[i - 1], strand.points[i]);
      }
    }
    if (found.empty()) add_stroke(island, edges, feature, width, strands);
    // Ribbons miss the corners, and overlap at forks.
    for (Strand& strand : found) {
      const double factor = std::min(area_of(island) / covered, 1.2);
      for (Vec3& point : strand.points) point.z = 0;
      for (double& own : strand.widths) own = std::clamp(own * factor, narrowest, 2.2 * width);
      strands.push_back(std::move(strand));
    }
  }
}

}  // namespace cusp::additive
