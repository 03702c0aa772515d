#include "verify/cells.hpp"

namespace cusp {

double Cell::radius_from(const Triangle& triangle, const Vec3& weights) const {
  double radius = 0;
  for (const Vec3& corner : corners) radius = std::max(radius, norm(blend(triangle, corner - weights)));
  return radius;
}

Cells cells_of(const Triangle& triangle, double size) {
  std::array<double, 3> sides;
  for (int i = 0; i < 3; ++i) sides[i] = distance(triangle[i], triangle[(i + 1) % 3]);
  const auto base = std::max_element(sides.begin(), sides.end()) - sides.begin();
  static constexpr Triangle kCorners{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  const Vec3 &a = kCorners[base], &b = kCorners[(base + 1) % 3], &apex = kCorners[(base + 2) % 3];
  if (sides[base] <= size) return {Cell{{a, b, a, apex}}};
  // Two right triangles, each with its sharpest corner as the side that has no length.
  const Vec3 &from = triangle[base], &to = triangle[(base + 1) % 3], &top = triangle[(base + 2) % 3];
  const double t = nearest_fraction(top, from, to), height = distance(top, lerp(from, to, t));
  const Vec3 foot = lerp(a, b, t);
  Cells cells;
  for (const auto& [end, run] : {std::pair(a, t * sides[base]), std::pair(b, (1 - t) * sides[base])}) {
    if (run > 0) cells.push_back(run > height ? Cell{{end, foot, end, apex}} : Cell{{apex, foot, apex, end}});
  }
  return cells;
}

std::optional<std::array<Cell, 2>> divide(const Triangle& triangle, const Cell& cell, double size) {
  const auto squared_side = [&](int from, int to) {
    const Vec3 side = blend(triangle, cell.corners[to] - cell.corners[from]);
    return dot(side, side);
  };
  const double along = std::max(squared_side(0, 1), squared_side(2, 3)),
               over = std::max(squared_side(0, 2), squared_side(1, 3));
  if (!(std::max(along, over) > square(size))) return std::nullopt;
  const int pieces = std::max(2, pieces_of(std::sqrt(std::max(along, over)), size)), half = pieces / 2;
  const double t = 1.0 * half / pieces;
  const auto& [a, b, c, d] = cell.corners;
  if (along > over)
    return std::array{Cell{{a, cell.at(t, 0), c, cell.at(t, 1)}}, Cell{{cell.at(t, 0), b, cell.at(t, 1), d}}};
  return std::array{Cell{{a, b, cell.at(0, t), cell.at(1, t)}}, Cell{{cell.at(0, t), cell.at(1, t), c, d}}};
}

}  // namespace cusp
