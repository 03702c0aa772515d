#include "operations/roughing/material.hpp"

#include <array>

namespace cusp::roughing {
namespace {

// In cells. The field is a distance, so true material, which lies at least `kSpare` deep in it, shows at a node as at
// least `kSolid`. Anything thinner is a sliver that the disc left and the cutter did not.
constexpr double kSpare = 1.25, kSolid = 0.5, kBand = 1.6;

/// Of the cutter, at a height over its tip.
double radius_at(const Cutter& cutter, double height) {
  if (height >= cutter.height_at(cutter.radius)) return cutter.radius;
  if (cutter.taper > 0) return cutter.flat + height / cutter.taper;
  return cutter.flat + std::sqrt(height * (2 * cutter.corner() - height));
}

}  // namespace

Gauge gauge_of(const Cutter& cutter, const HeightField& stock, double stepover, double ridge) {
  Gauge gauge;
  const double radius = radius_at(cutter, ridge);
  gauge.cell = stock.cell() * std::max(1.0, std::floor(radius / stock.cell() / 16));
  gauge.disc = std::max(radius / 2, radius - kSpare * gauge.cell);
  gauge.ridge = ridge;
  gauge.width = std::min(2 * radius * stepover, 1.7 * gauge.disc);
  gauge.error = std::clamp(cutter.radius / 250, 0.004, 0.05);
  gauge.least = 3 * gauge.noise();
  return gauge;
}

Material::Material(const HeightField& stock, const Cutter& cutter, double z, const Gauge& gauge, const Choice& choice)
    : disc_(gauge.disc),
      band_(kBand * gauge.cell),
      field_(widened(stock.bounds(), cutter.radius - disc_ + 2 * band_), stock.place(0, 0), gauge.cell, -band_) {
  // How much wider than the disc the cutter is at the top of each column: zero where there is nothing to cut.
  const int columns = stock.columns(), rows = stock.rows();
  std::vector<float> spreads(static_cast<std::size_t>(columns) * rows);
  for (int row = 0; row < rows; ++row) {
    for (int column = 0; column < columns; ++column) {
      const double height = stock.height(column, row) - z;
      if (height > gauge.ridge && (!choice || choice(column, row)))
        spreads[row * columns + column] = static_cast<float>(radius_at(cutter, height) - disc_);
    }
  }
  const auto spread = [&](int column, int row) {
    return column >= 0 && row >= 0 && column < columns && row < rows ? spreads[row * columns + column] : 0.0F;
  };
  const auto least_round = [&](int column, int row, int step) {
    return std::min({spread(column - step, row), spread(column + step, row), spread(column, row - step),
                     spread(column, row + step)});
  };
  const auto raise = [&](int node, double depth) {
    field_.values[node] = std::max(field_.values[node], static_cast<float>(std::min(band_, depth)));
  };
  const int stride = static_cast<int>(std::lround(gauge.cell / stock.cell()));
  const Vec3 corner = (stock.place(0, 0) - field_.first) / gauge.cell;
  const int origin = field_.index(static_cast<int>(std::lround(corner.x)), static_cast<int>(std::lround(corner.y)));
  for (int row = 0; row < rows; row += stride) {
    for (int column = 0; column < columns; column += stride) {
      const double own = spread(column, row), round = own > 0 ? least_round(column, row, stride) : 0;
      if (own > 0)
        raise(origin + field_.index(column / stride, row / stride),
              round > 0 ? std::max(own, round + 0.7 * gauge.cell) : own);
    }
  }
  // Only a column that spreads well beyond its neighbours adds to what they cover.
  for (int row = 0; row < rows; ++row) {
    for (int column = 0; column < columns; ++column) {
      const double own = spreads[row * columns + column];
      if (own == 0) continue;
      const double round = least_round(column, row, 1);
      if (round > 0 && own - round < stock.cell() / 2) continue;
      const Vec3 centre = stock.place(column, row);
      field_.for_rows_near(centre, own + band_, [&](int j, int first, int last) {
        for (int i = first; i <= last; ++i) {
          const int node = field_.index(i, j);
          if (field_.values[node] < band_) raise(node, own - distance_xy(field_.place(i, j), centre));
        }
      });
    }
  }
}

Bite Material::bite_at(const Vec3& centre) const {
  Bite bite{centre};
  const auto solid = static_cast<float>(kSolid * field_.cell);
  const auto search = [&](int row, int first, int last) {
    const float* values = &field_.values[field_.index(0, row)];
    int filled = 0;
    for (int column = first; column <= last; ++column) filled += values[column] > solid ? 1 : 0;
    for (int column = first; filled > 0 && column <= last; ++column) {
      if (values[column] <= solid) continue;
      const double depth = disc_ + values[column] - distance_xy(field_.place(column, row), centre);
      if (depth > bite.depth) bite = {centre, depth, field_.index(column, row), values[column]};
    }
  };
  field_.for_rows_near(centre, field_.at(centre) > 0.8 * band_ ? 2 * field_.cell : disc_ + band_, search);
  return bite;
}

double Material::refresh(Bite& bite) const {
  if (bite.node >= 0 && field_.values[bite.node] != bite.seen) bite = bite_at(bite.centre);
  return bite.depth;
}

Engagement Material::engagement(const Vec3& centre, const Vec3& heading) const {
  constexpr int kArcs = 128;
  static const auto spokes = [] {
    std::array<Vec3, kArcs + 1> all;
    for (int i = 0; i <= kArcs; ++i) all[i] = {std::sin(kPi * i / kArcs), -std::cos(kPi * i / kArcs), 0};
    return all;
  }();
  const Vec3 ahead = disc_ * heading, left = left_of(ahead);
  const auto depth_at = [&](int i) { return field_.at(centre + spokes[i].x * ahead + spokes[i].y * left); };
  Engagement found;
  double before = depth_at(0), entered = 0, gap = -1;
  // No edge is nearer than the field says, and no true material is thinner than a cell.
  const double arcs_per_mm = kArcs / (kPi * disc_);
  for (int i = 0; i < kArcs;) {
    const int step = std::min(kArcs - i, std::max(1, static_cast<int>((std::abs(before) + field_.cell) * arcs_per_mm)));
    const double depth = depth_at(i += step);
    if ((depth > 0) != (before > 0)) {
      const double across = disc_ * (1 - std::cos(kPi * (i - step * depth / (depth - before)) / kArcs));
      if (depth > 0) {
        entered = across;
      } else {
        found.width += across - entered;
      }
    }
    if (gap < 0 && (depth > 0 || before > 0)) gap = entered;
    before = depth;
  }
  if (before > 0) found.width += 2 * disc_ - entered;
  found.reach = found.width + std::max(gap, 0.0);
  return found;
}

void Material::clear(const Vec3& centre) {
  const auto cell = static_cast<float>(field_.cell), disc = static_cast<float>(disc_);
  field_.for_rows_near(centre, disc_ + band_, [&](int row, int first, int last) {
    const Vec3 off = field_.place(first, row) - centre;
    const auto x = static_cast<float>(off.x), yy = static_cast<float>(square(off.y));
    float* values = field_.values.data() + field_.index(first, row);
    for (int i = 0; i <= last - first; ++i) {
      const float across = x + static_cast<float>(i) * cell, depth = std::sqrt(across * across + yy) - disc;
      values[i] = depth < values[i] ? depth : values[i];
    }
  });
}

}  // namespace cusp::roughing
