#include "operations/finishing/zipping.hpp"

#include <numeric>

namespace cusp {

void zip(const CentreSurface& surface, double radius, std::vector<RimPoint>& rim,
         std::vector<std::array<int, 3>>& triangles) {
  const auto base_cost = [&](const RimPoint& from, const RimPoint& to) {
    if ((from.sides & to.sides) != 0) return kInfinity;
    const Station &a = surface.vertices[from.vertex], &b = surface.vertices[to.vertex];
    const double cost = distance(a.centre, b.centre) + distance(touch_of(a, radius), touch_of(b, radius));
    const int inside = surface.inside[from.vertex] + surface.inside[to.vertex];
    if (inside == 2 && distance(a.centre, b.centre) > kCliff * surface.spacing) return cost + 1e9;
    return cost + (inside == 1 ? 1e6 : 0);
  };
  while (rim.size() >= 3) {
    const std::size_t count = rim.size();
    std::size_t best = 0;
    double least = kInfinity;
    for (std::size_t i = 0; count > 3 && i < count; ++i) {
      const double cost = base_cost(rim[i == 0 ? count - 1 : i - 1], rim[i + 1 == count ? 0 : i + 1]);
      if (cost < least) std::tie(least, best) = std::pair(cost, i);
    }
    const int a = rim[(best + count - 1) % count].vertex, b = rim[best].vertex, c = rim[(best + 1) % count].vertex;
    if (surface.cliffs == Cliffs::kKept || surface.inside[a] + surface.inside[b] + surface.inside[c] > 0)
      triangles.push_back({a, b, c});
    rim.erase(rim.begin() + static_cast<std::ptrdiff_t>(best));
  }
}

void link(const std::vector<std::array<int, 3>>& triangles, CentreSurface& surface) {
  std::vector<int>& first = surface.first_spoke;
  const auto has_spokes = [&](int vertex) { return surface.inside[vertex] || surface.cliffs == Cliffs::kKept; };
  first.assign(surface.vertices.size() + 1, 0);
  for (const auto& triangle : triangles) {
    for (const int corner : triangle) first[corner] += has_spokes(corner) ? 1 : 0;
  }
  std::partial_sum(first.begin(), first.end(), first.begin());
  surface.spokes.resize(first.back());
  for (const auto& triangle : triangles) {
    for (int i = 0; i < 3; ++i) {
      if (has_spokes(triangle[i]))
        surface.spokes[--first[triangle[i]]] = {triangle[(i + 1) % 3], triangle[(i + 2) % 3]};
    }
  }
}

}  // namespace cusp
