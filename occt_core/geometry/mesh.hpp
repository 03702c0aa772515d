#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "base/vec3.hpp"

namespace cusp {

using Triangle = std::array<Vec3, 3>;

/// The most triangles that a part may have, read or meshed.
inline constexpr std::size_t kMostTriangles = 20'000'000;

/// Triangles that need not be joined, closed or consistently wound.
struct Mesh {
  std::vector<Vec3> points;
  std::vector<std::array<int, 3>> triangles;

  Triangle corners(std::size_t triangle) const {
    const auto& [a, b, c] = triangles[triangle];
    return {points[a], points[b], points[c]};
  }
  void add(const Triangle& triangle) {
    const int first = static_cast<int>(points.size());
    points.insert(points.end(), triangle.begin(), triangle.end());
    triangles.push_back({first, first + 1, first + 2});
  }
  Box bounds() const {
    Box box;
    for (const Vec3& point : points) box.add(point);
    return box;
  }
};

inline void add_box(const Box& box, Mesh& mesh) {
  for (int axis = 0; axis < 3; ++axis) {
    for (const auto& [from, to] : {std::pair(box.low, box.high), std::pair(box.high, box.low)}) {
      Vec3 opposite = to;
      opposite[axis] = from[axis];
      for (const int side : {(axis + 1) % 3, (axis + 2) % 3}) {
        Vec3 corner = from;
        corner[side] = to[side];
        mesh.add({from, corner, opposite});
      }
    }
  }
}

/// Twice the area, as a vector along the normal.
inline Vec3 area_normal(const Triangle& t) { return cross(t[1] - t[0], t[2] - t[0]); }

inline double area_of(const Mesh& mesh) {
  double area = 0;
  for (std::size_t i = 0; i < mesh.triangles.size(); ++i) area += norm(area_normal(mesh.corners(i))) / 2;
  return area;
}

inline Vec3 blend(const Triangle& t, const Vec3& weights) {
  return weights.x * t[0] + weights.y * t[1] + weights.z * t[2];
}

/// The barycentric weights of a point that lies on the triangle.
inline Vec3 weights_of(const Triangle& t, const Vec3& point) {
  const Vec3 normal = area_normal(t);
  Vec3 weights;
  for (int i = 0; i < 3; ++i)
    weights[i] = std::max(0.0, dot(area_normal({point, t[(i + 1) % 3], t[(i + 2) % 3]}), normal));
  const double sum = weights.x + weights.y + weights.z;
  return sum > 0 ? weights / sum : Vec3{1, 0, 0};
}

}  // namespace cusp
