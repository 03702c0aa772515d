#pragma once

#include <string>

#include "base/polyline.hpp"
#include "geometry/mesh.hpp"
#include "geometry/placement.hpp"

namespace cusp {

/// An orthographic view with a depth buffer. Colours are vectors of red, green and blue.
class Canvas {
 public:
  explicit Canvas(const Polyline& subject) : colours_(kSamples, {1, 1, 1}), depths_(kSamples, -kInfinity) {
    Box box;
    for (const Vec3& point : subject) box.add(view_.direction(point));
    view_.scale =
        0.95 * kFine * std::min(kWidth / std::max(box.size().x, 1e-3), kHeight / std::max(box.size().y, 1e-3));
    view_.shift = Vec3{kFine * kWidth / 2.0, kFine * kHeight / 2.0, 0} - view_.scale * box.centre();
  }

  void fill(const Triangle& triangle, const Vec3& colour = {1, 1, 1}) {
    const Triangle seen{view_.point(triangle[0]), view_.point(triangle[1]), view_.point(triangle[2])};
    const Vec3 normal = area_normal(seen);
    if (normal.z == 0) return;
    const double light = 0.45 + 0.5 * std::max(0.0, dot(unit(normal.z * normal), unit({-0.4, -0.6, 0.7})));
    // A little over the edges, to close the cracks between triangles.
    Vec3 slack;
    for (int i = 0; i < 3; ++i) slack[i] = 0.1 * distance_xy(seen[(i + 1) % 3], seen[(i + 2) % 3]) / std::abs(normal.z);
    Box box;
    for (const Vec3& corner : seen) box.add(corner);
    for (int y = static_cast<int>(std::ceil(box.low.y)); y <= box.high.y; ++y) {
      for (int x = static_cast<int>(std::ceil(box.low.x)); x <= box.high.x; ++x) {
        const Vec3 pixel{1.0 * x, 1.0 * y, 0};
        Vec3 weights;
        for (int i = 0; i < 3; ++i)
          weights[i] = area_normal({pixel, seen[(i + 1) % 3], seen[(i + 2) % 3]}).z / normal.z;
        if (weights.x < -slack.x || weights.y < -slack.y || weights.z < -slack.z) continue;
        plot(pixel + std::clamp(blend(seen, weights).z, box.low.z, box.high.z) * kUp, light * colour, true);
      }
    }
  }

  void stroke(const Vec3& from, const Vec3& to, const Vec3& colour) {
    const Vec3 a = view_.point(from), b = view_.point(to);
    const int steps = pieces_of(distance_xy(a, b), 0.7);
    for (int i = 0; i <= steps; ++i) {
      for (const Vec3& nib : {Vec3{}, Vec3{1, 0, 0}, Vec3{0, 1, 0}}) {
        plot(lerp(a, b, 1.0 * i / steps) + nib, colour, false);
      }
    }
  }

  std::string png() const;

 private:
  static constexpr int kWidth = 1400, kHeight = 900;
  static constexpr int kFine = 2;  // samples along each side of a pixel
  static constexpr std::size_t kRow = std::size_t{kFine} * kWidth, kSamples = kRow * kFine * kHeight;

  /// A line shows on the surface that it lies in, and hides nothing.
  void plot(const Vec3& point, const Vec3& colour, bool solid) {
    const long x = std::lround(point.x), y = std::lround(point.y);
    if (x < 0 || x >= long{kFine} * kWidth || y < 0 || y >= long{kFine} * kHeight) return;
    const std::size_t index = y * kRow + x;
    if (point.z + (solid ? 0 : 4) < depths_[index]) return;
    colours_[index] = colour;
    if (solid) depths_[index] = point.z;
  }

  static Placement camera() {
    const Vec3 toward = unit({0.35, -0.75, 1}), right = unit(cross(kUp, toward));
    return {1, right, cross(right, toward), toward, {}};
  }

  Placement view_ = camera();
  std::vector<Vec3> colours_;
  std::vector<double> depths_;
};

}  // namespace cusp
