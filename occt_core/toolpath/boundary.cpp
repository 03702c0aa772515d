#include "toolpath/boundary.hpp"

#include "cutter/curve_tree.hpp"
#include "cutter/kernel.hpp"

namespace cusp {

Boundary::Boundary(const std::vector<Polyline>& lines) : tree_(curve_tree(lines)), strips_(256) {
  for (const Polyline& line : lines) {
    for (const Vec3& point : line) box_.add(point);
  }
  for (const Polyline& line : lines) {
    for (std::size_t i = 1; i < line.size(); ++i) {
      const auto [low, high] = std::minmax(line[i - 1].y, line[i].y);
      for (std::size_t strip = strip_of(low); strip <= strip_of(high); ++strip)
        strips_[strip].emplace_back(line[i - 1], line[i]);
    }
  }
}

std::size_t Boundary::strip_of(double y) const {
  const auto last = static_cast<double>(strips_.size() - 1);
  return static_cast<std::size_t>(last * std::clamp((y - box_.low.y) / (box_.size().y + 1e-9), 0.0, 1.0));
}

double Boundary::distance_to(const Vec3& point) const {
  bool within = false;
  for (const auto& [a, b] : strips_[strip_of(point.y)]) {
    if ((a.y > point.y) != (b.y > point.y) && point.x < std::lerp(a.x, b.x, (point.y - a.y) / (b.y - a.y)))
      within = !within;
  }
  return within ? 0 : nearest_to_point(tree_, {point.x, point.y, 0}, 1e9).value;
}

}  // namespace cusp
