#include "operations/rotary/radial_field.hpp"

#include "base/parallel.hpp"

namespace cusp {

RadialField::RadialField(const RotaryFrame& rotary, const TriangleTree& tree, const Interval& heights, double radius,
                         double skin, double cell, Progress& progress)
    : rotary_(rotary), low_(heights.low) {
  constexpr double kMostCells = 2e6;
  rows_ =
      pieces_of(heights.high - low_, std::max(cell, std::sqrt(2 * kPi * radius * (heights.high - low_) / kMostCells)));
  cell_ = (heights.high - low_) / rows_;
  columns_ = pieces_of(2 * kPi * radius, std::max(cell, cell_));
  radii_ = parallel_map(static_cast<std::size_t>(rows_) * columns_, 1024, progress, [&](std::size_t i) {
    const int index = static_cast<int>(i);
    const Hit hit = rotary.drop(tree, angle_at(index % columns_), height_at(index / columns_), std::max(skin, 0.005));
    return hit.triangle < 0 ? 0 : static_cast<float>(hit.value + std::max(skin, 0.005));
  });
}

bool RadialField::holds(const Vec3& point) const {
  const double row = std::floor((dot(point, rotary_.along) - low_) / cell_);
  const long column = std::lround((rotary_.angle_of(point) + 360) / 360 * columns_) % columns_;
  return row >= 0 && row < rows_ && rotary_.radius_of(point) < radii_[static_cast<long>(row) * columns_ + column];
}

void RadialField::lower_to(const StockModel& solid, Progress& progress) {
  radii_ = parallel_map(radii_.size(), 1024, progress, [&](std::size_t i) {
    const int index = static_cast<int>(i);
    const double angle = angle_at(index % columns_);
    const Vec3 outside = rotary_.place(angle, radii_[i], height_at(index / columns_));
    return static_cast<float>(std::max(0.0, radii_[i] - solid.cast(outside, -1 * rotary_.radial(angle), radii_[i])));
  });
}

double RadialField::cut(const Cutter& cutter, const Vec3& centre) {
  const double height = dot(centre, rotary_.along), out = rotary_.radius_of(centre), corner = cutter.corner();
  const double pitch = 2 * kPi / columns_, angle = (rotary_.angle_of(centre) + 360) * kDegree;
  const int middle = static_cast<int>(std::lround(angle / pitch));
  const int half = pieces_of(cutter.radius < out ? std::asin(cutter.radius / out) : kPi / 2, pitch);
  const int first = std::max(0, static_cast<int>((height - corner - low_) / cell_));
  const int last = std::min(rows_ - 1, static_cast<int>((height + corner - low_) / cell_));
  double volume = 0;
  for (int column = middle - half; column <= middle + half; ++column) {
    const double ahead = out * std::cos(column * pitch - angle), beside = square(out) - square(ahead);
    for (int row = first; row <= last; ++row) {
      // At each height the cutter is a circle, which the radius enters here.
      const double rim = square(corner) - square(height_at(row) - height);
      const double chord = rim < 0 ? -1 : square(cutter.flat + std::sqrt(rim)) - beside;
      float& radius = radii_[static_cast<std::size_t>(row) * columns_ + (column + columns_) % columns_];
      if (chord < 0) continue;
      const double entry = std::max(0.0, ahead - std::sqrt(chord));
      if (entry >= radius) continue;
      volume += (square(radius) - square(entry)) / 2 * pitch * cell_;
      radius = static_cast<float>(entry);
    }
  }
  return volume;
}

double RadialField::thickest_on(const TriangleTree& tree, const Interval& heights, Progress& progress) const {
  const std::vector<double> rows = parallel_map(rows_ / 4 + 1, 1, progress, [&](std::size_t i) {
    const int row = std::min(rows_ - 1, 4 * static_cast<int>(i));
    double most = 0;
    for (int column = 0; column < columns_ && height_at(row) >= heights.low && height_at(row) <= heights.high;
         column += 4) {
      const Vec3 point =
          rotary_.place(angle_at(column), radii_[static_cast<std::size_t>(row) * columns_ + column], height_at(row));
      most = std::max(most, nearest_to_point(tree, point, 1e6, most).value);
    }
    return most;
  });
  return *std::max_element(rows.begin(), rows.end());
}

}  // namespace cusp
