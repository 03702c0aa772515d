// What a moving cutter takes from the stock.
#include "stock/height_field.hpp"

namespace cusp {
namespace {

constexpr double kArcError = 0.004;
constexpr double kNoise = 1e-4;  // of heights in single precision

/// A straight move, seen from above.
class Stroke {
 public:
  Stroke(const Cutter& cutter, const Vec3& from, const Vec3& to)
      : cutter_(cutter), from_(from), length_(distance_xy(from, to)) {
    if (length_ < 1e-7) {
      from_.z = std::min(from.z, to.z);
      length_ = 0;
      return;
    }
    way_ = Vec3{to.x - from.x, to.y - from.y, 0} / length_;
    slope_ = (to.z - from.z) / length_;
    sine_ = slope_ / std::sqrt(1 + square(slope_));
  }

  /// How far a point lies along the move and beside it, and the square of its distance from it.
  struct Place {
    double along, beside, squared;
  };
  Place place_of(const Vec3& point) const {
    const double x = point.x - from_.x, y = point.y - from_.y;
    const double along = x * way_.x + y * way_.y, beside = x * way_.y - y * way_.x;
    return {along, beside, square(beside) + square(along - std::clamp(along, 0.0, length_))};
  }
  double tip_at(double along) const { return from_.z + slope_ * along; }

  /// Where along the move the cutter's underside is lowest over a place within its radius.
  double lowest_at(const Place& place) const {
    if (slope_ == 0) return std::clamp(place.along, 0.0, length_);
    const double chord = std::sqrt(std::max(0.0, square(cutter_.radius) - square(place.beside)));
    if (cutter_.corner() == cutter_.radius) return std::clamp(place.along - sine_ * chord, 0.0, length_);
    double level = std::clamp(place.along, 0.0, length_);
    double downhill = std::clamp(place.along - std::copysign(chord, slope_), 0.0, length_);
    if (cutter_.flat == cutter_.radius || square(place.beside) + square(place.along - downhill) <= square(cutter_.flat))
      return downhill;
    // The underside is convex along the move, so two probes show which end of the range to drop.
    while (std::abs(downhill - level) > 1e-3) {
      const double near = std::lerp(level, downhill, 0.45), far = std::lerp(level, downhill, 0.55);
      if (underside(place, near) < underside(place, far)) {
        downhill = far;
      } else {
        level = near;
      }
    }
    return underside(place, level) < underside(place, downhill) ? level : downhill;
  }
  double underside(const Place& place, double along) const {
    const double rho = std::sqrt(square(place.beside) + square(place.along - along));
    return tip_at(along) + cutter_.height_at(std::min(rho, cutter_.radius));
  }

 private:
  const Cutter& cutter_;
  Vec3 from_, way_{1, 0, 0};
  double length_, slope_ = 0, sine_ = 0;
};

}  // namespace

void Removal::add(const Removal& more) {
  volume += more.volume;
  bite = std::max(bite, more.bite);
  depth = std::max(depth, more.depth);
  above_flute = above_flute || more.above_flute;
}

void HeightField::cut_straight(const Cutter& cutter, const Vec3& from, const Vec3& to, Removal& removal) {
  const double radius = cutter.radius, lowest_tip = std::min(from.z, to.z), bottom = bounds_.low.z;
  if (lowest_tip >= top()) return;
  const Stroke stroke(cutter, from, to);
  Box swept;
  for (const Vec3& end : {from, to}) {
    for (const double side : {-radius, radius}) swept.add(end + Vec3{side, side, 0});
  }
  Layer& samples = layers_[0];
  const auto cut_sample = [&](int column, int row) {
    float& height = samples.at(column, row);
    if (height <= lowest_tip + kNoise) return false;
    const Stroke::Place at = stroke.place_of(place(column, row));
    if (at.squared >= square(radius)) return false;
    if (at.squared > square(cutter.flat) && height <= lowest_tip + cutter.height_at(std::sqrt(at.squared)) + kNoise)
      return false;
    const double along = stroke.lowest_at(at), left = stroke.underside(at, along);
    if (height <= left + kNoise) return false;
    const double depth = height - std::max(left, bottom), inside = radius - std::sqrt(at.squared);
    removal.volume += depth * square(cell_);
    removal.bite = std::max(removal.bite, std::min(height - left, inside));
    if (inside > Removal::kBrush) {
      removal.depth = std::max(removal.depth, height - std::max(stroke.tip_at(along), bottom));
      if (height - stroke.tip_at(along) > cutter.flute + Removal::kBrush) removal.above_flute = true;
    }
    height = static_cast<float>(left > bottom + kNoise ? left : -kInfinity);
    return true;
  };

  const Blocks blocks = blocks_over(swept, 1);
  const int side = layers_[1].width;
  const double spread = (side - 1) * cell_ / std::numbers::sqrt2;
  bool any = false;
  for (int row = blocks.south; row <= blocks.north; ++row) {
    for (int column = blocks.west; column <= blocks.east; ++column) {
      const double rho = std::max(0.0, std::sqrt(stroke.place_of(middle_of(1, column, row)).squared) - spread);
      if (rho >= radius || layers_[1].at(column, row) <= lowest_tip + cutter.height_at(rho) + kNoise) continue;
      bool changed = false;
      for (int j = row * side; j < std::min(samples.rows, (row + 1) * side); ++j) {
        for (int i = column * side; i < std::min(samples.columns, (column + 1) * side); ++i)
          changed |= cut_sample(i, j);
      }
      if (changed) summarise(1, {column, column, row, row});
      any |= changed;
    }
  }
  for (std::size_t layer = 2; any && layer < layers_.size(); ++layer) summarise(layer, blocks_over(swept, layer));
}

Removal HeightField::cut(const Cutter& cutter, const Span& span) {
  Polyline points{span.at(0)};
  span.flatten(kArcError, points);
  Removal removal;
  for (std::size_t i = 1; i < points.size(); ++i) cut_straight(cutter, points[i - 1], points[i], removal);
  return removal;
}

std::vector<Removal> HeightField::cut(const Toolpath& toolpath, Progress& progress) {
  std::vector<Removal> removals;
  for (std::size_t i = 0; i < toolpath.moves.size(); ++i) {
    if (i % 256 == 0) progress.report(static_cast<double>(i) / static_cast<double>(toolpath.moves.size()));
    removals.push_back(cut(toolpath.cutter, Span(toolpath, i)));
  }
  return removals;
}

}  // namespace cusp
