#include "operations/roughing/field.hpp"

namespace cusp::roughing {

Field::Field(const Box& box, const Vec3& anchor, double cell, double outside)
    : cell(cell),
      per_mm(1 / cell),
      outside(outside),
      first{anchor.x + cell * std::floor((box.low.x - anchor.x) / cell),
            anchor.y + cell * std::floor((box.low.y - anchor.y) / cell), 0},
      columns(pieces_of(box.high.x - first.x, cell) + 1),
      rows(pieces_of(box.high.y - first.y, cell) + 1),
      values(static_cast<std::size_t>(columns) * rows, static_cast<float>(outside)) {}

Field depth_within(const Polygons& area, double cell, double band) {
  Box box;
  for (const Polyline& loop : area) {
    for (const Vec3& point : loop) {
      for (const double side : {-2 * cell, 2 * cell}) box.add(point + Vec3{side, side, 0});
    }
  }
  Field field(box, {}, cell, square(band));
  std::vector<std::vector<double>> crossings(field.rows);
  const auto add_side = [&](const Vec3& a, const Vec3& b) {
    const double length = distance(a, b);
    const Vec3 way = unit(b - a);
    field.for_rows_near(lerp(a, b, 0.5), band + length / 2, [&](int row, int first, int last) {
      for (int column = first; column <= last; ++column) {
        const Vec3 off = field.place(column, row) - a;
        const double along = std::clamp(off.x * way.x + off.y * way.y, 0.0, length);
        float& value = field.values[field.index(column, row)];
        value = std::min(value, static_cast<float>(square(off.x - along * way.x) + square(off.y - along * way.y)));
      }
      const double y = field.place(0, row).y;
      if ((a.y <= y) != (b.y <= y)) crossings[row].push_back(std::lerp(a.x, b.x, (y - a.y) / (b.y - a.y)));
    });
  };
  for (const Polyline& loop : area) {
    for (std::size_t i = 1; i < loop.size(); ++i) {
      const int pieces = pieces_of(distance(loop[i - 1], loop[i]), 2 * band);
      const auto point = [&](int k) { return k == pieces ? loop[i] : lerp(loop[i - 1], loop[i], 1.0 * k / pieces); };
      for (int k = 0; k < pieces; ++k) add_side(point(k), point(k + 1));
    }
  }
  for (int row = 0; row < field.rows; ++row) {
    std::sort(crossings[row].begin(), crossings[row].end());
    std::size_t passed = 0;
    for (int column = 0; column < field.columns; ++column) {
      while (passed < crossings[row].size() && crossings[row][passed] < field.place(column, row).x) ++passed;
      float& value = field.values[field.index(column, row)];
      value = passed % 2 == 1 ? std::sqrt(value) : -std::sqrt(value);
    }
  }
  field.outside = -band;
  return field;
}

}  // namespace cusp::roughing
