#include "simulation/patches.hpp"

#include "base/parallel.hpp"

namespace cusp {
namespace {

bool is_wanted(const Task& task, int triangle) {
  return area_normal(task.part.mesh.corners(triangle)) != Vec3{} && task.region.has_face(task.part.face_of(triangle)) &&
         may_be_in_range(task, triangle, {{{{1, 0, 0}, {0, 1, 0}, {1, 0, 0}, {0, 0, 1}}}});
}

}  // namespace

bool may_be_in_range(const Task& task, int triangle, const Cell& cell) {
  const Part& part = task.part;
  if (part.normals.empty()) {
    const Vec3 normal = unit(area_normal(part.mesh.corners(triangle)));
    return task.region.has_slope(normal) || task.region.has_slope(-normal);
  }
  Vec3 heights;
  for (int i = 0; i < 3; ++i) {
    const Vec3& normal = part.normals[part.mesh.triangles[triangle][i]];
    if (normal == Vec3{}) return true;
    heights[i] = normal.z;
  }
  Interval upright{1, -1};
  for (const Vec3& weights : cell.corners) {
    upright = {std::min(upright.low, dot(weights, heights)), std::max(upright.high, dot(weights, heights))};
  }
  // For the normal not varying quite linearly.
  const double margin = (std::max({heights.x, heights.y, heights.z}) - std::min({heights.x, heights.y, heights.z})) / 8;
  return task.region.has_slope(Interval{upright.low - margin, upright.high + margin}) ||
         task.region.has_slope(Interval{-upright.high - margin, margin - upright.low});
}

double wanted_area(const Task& task) {
  double area = 0;
  for (std::size_t i = 0; i < task.part.mesh.triangles.size(); ++i) {
    if (is_wanted(task, static_cast<int>(i))) area += norm(area_normal(task.part.mesh.corners(i))) / 2;
  }
  return area;
}

std::vector<Patch> patches_of(const Task& task, double size, Progress& progress) {
  return parallel_collect<Patch>(task.part.mesh.triangles.size(), 4096, progress, [&](std::size_t i, auto& patches) {
    const int triangle = static_cast<int>(i);
    if (!is_wanted(task, triangle)) return;
    const Triangle corners = task.part.mesh.corners(i);
    for (std::vector<Cell> open = cells_of(corners, size); !open.empty();) {
      const Cell cell = open.back();
      open.pop_back();
      if (const auto parts = divide(corners, cell, 20 * size)) {
        open.insert(open.end(), parts->begin(), parts->end());
      } else {
        patches.push_back({triangle, cell});
      }
    }
  });
}

}  // namespace cusp
