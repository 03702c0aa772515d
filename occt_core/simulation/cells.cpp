#include "simulation/cells.hpp"

namespace cusp {

double Cell::radius_from(const Triangle& triangle, const Vec3& weights) const {
  double radius = 0;
  for (const Vec3& corner : corners) radius = std::max(radius, norm(blend(triangle, corner - weights)));
  return radius;
}

Cells cells_of(const Triangle& triangle, double size) {
  const auto side = [&](int i) { return distance(triangle[i], triangle[(i + 1) % 3]); };
  int base = 0;
  for (int i = 1; i < 3; ++i) base = side(i) > side(base) ? i : base;
  Vec3 a, b, apex;
  a[base] = b[(base + 1) % 3] = apex[(base + 2) % 3] = 1;
  if (side(base) <= size) return {Cell{{a, b, a, apex}}};
  // Two right triangles, each with its sharpest corner as the side that has no length.
  const Vec3 foot = lerp(a, b, nearest_fraction(blend(triangle, apex), blend(triangle, a), blend(triangle, b)));
  const double height = norm(blend(triangle, apex - foot));
  Cells cells;
  for (const Vec3& end : {a, b}) {
    const double run = norm(blend(triangle, end - foot));
    if (run > 0) cells.push_back(run > height ? Cell{{end, foot, end, apex}} : Cell{{apex, foot, apex, end}});
  }
  return cells;
}

std::optional<std::array<Cell, 2>> divide(const Triangle& triangle, const Cell& cell, double size) {
  const auto side = [&](int from, int to) { return norm(blend(triangle, cell.corners[to] - cell.corners[from])); };
  const double along = std::max(side(0, 1), side(2, 3)), over = std::max(side(0, 2), side(1, 3));
  const int pieces = pieces_of(std::max(along, over), size), half = pieces / 2;
  if (pieces == 1) return std::nullopt;
  const double t = 1.0 * half / pieces;
  const auto& [a, b, c, d] = cell.corners;
  if (along > over)
    return std::array{Cell{{a, cell.at(t, 0), c, cell.at(t, 1)}}, Cell{{cell.at(t, 0), b, cell.at(t, 1), d}}};
  return std::array{Cell{{a, b, cell.at(0, t), cell.at(1, t)}}, Cell{{cell.at(0, t), cell.at(1, t), c, d}}};
}

}  // namespace cusp
