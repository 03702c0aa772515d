#include "additive/edges.hpp"

namespace cusp::additive {

Edges::Edges(const Polygons& area) {
  for (int loop = 0; loop < std::ssize(area); ++loop) {
    for (int i = 0; i + 1 < std::ssize(area[loop]); ++i) edges_.push_back({area[loop][i], area[loop][i + 1], loop, i});
  }
  run_ = 4 + static_cast<std::size_t>(std::sqrt(edges_.size()) / 3);
  for (std::size_t i = 0; i < edges_.size(); ++i) {
    if (i % run_ == 0) boxes_.emplace_back();
    boxes_.back().add(edges_[i].from);
    boxes_.back().add(edges_[i].to);
  }
}

bool Edges::contains(const Vec3& point) const {
  bool inside = false;
  for_each_near(point, {kInfinity, point.y, 0}, 0, [&](const Edge& edge) {
    if ((edge.from.y > point.y) == (edge.to.y > point.y)) return;
    inside ^= (cross(edge.to - edge.from, point - edge.from).z > 0) == (edge.to.y > point.y);
  });
  return inside;
}

Edges::Place Edges::nearest(const Vec3& point, double limit) const {
  Place best;
  double least = square(limit);
  for_each_near(point, point, limit, [&](const Edge& edge) {
    const Vec3 foot = lerp(edge.from, edge.to, nearest_fraction(point, edge.from, edge.to));
    if (const double apart = dot(foot - point, foot - point); apart < least) least = apart, best = {&edge, foot};
  });
  return best;
}

std::vector<Edges::Place> Edges::crossings(const Vec3& a, const Vec3& b) const {
  std::vector<Place> found;
  for_each_near(a, b, 0, [&](const Edge& edge) {
    const double from = cross(b - a, edge.from - a).z, to = cross(b - a, edge.to - a).z;
    if ((from > 0) == (to > 0)) return;
    const Vec3 point = lerp(edge.from, edge.to, from / (from - to));
    if (dot(point - a, point - b) <= 0) found.push_back({&edge, point});
  });
  std::sort(found.begin(), found.end(),
            [&](const Place& p, const Place& q) { return dot(p.point - a, b - a) < dot(q.point - a, b - a); });
  return found;
}

}  // namespace cusp::additive
