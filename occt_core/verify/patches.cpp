#include "verify/patches.hpp"

#include <numeric>

#include "base/parallel.hpp"

namespace cusp {
namespace {

constexpr std::size_t kChunk = 4096;

bool is_wanted(const Task& task, int triangle) {
  return area_normal(task.part.mesh.corners(triangle)) != Vec3{} && task.region.has_face(task.part.face_of(triangle)) &&
         may_be_in_range(task, triangle, kWholeTriangle);
}

bool is_under(const Triangle& roof, const Vec3& point, double margin) {
  const Vec3 normal = area_normal(roof);
  bool under = dot(roof[0] - point, normal) * normal.z > margin * square(normal.z);
  for (int i = 0; i < 3; ++i) under = under && area_normal({point, roof[i], roof[(i + 1) % 3]}).z * normal.z > 0;
  return under;
}

}  // namespace

bool is_buried(const Task& task, int triangle, const Cell& cell) {
  const Part& part = task.part;
  const Triangle corners = part.mesh.corners(triangle);
  const Vec3 middle = cell.at(0.5, 0.5), margin = part.sight_margin() * kUp;
  const int cover = task.contact.triangle_over(blend(corners, middle) + margin);
  if (cover < 0 || cover == triangle) return false;
  const auto at_all_corners = [&](auto holds) {
    return std::all_of(cell.corners.begin(), cell.corners.end(),
                       [&](const Vec3& weights) { return holds(blend(corners, weights)); });
  };
  if (at_all_corners([&](const Vec3& corner) { return is_under(part.mesh.corners(cover), corner, margin.z); }))
    return true;
  // Under a finer roof, a level cell is out of reach if the roof over its middle is in the tool wherever that stands.
  const double extent = cell.radius_from(corners, middle);
  const bool is_level = std::abs(unit(area_normal(corners)).z) > 1 - 1e-9;
  return is_level && extent < 0.8 * task.radius() && task.contact.is_ball() &&
         task.contact.triangle_over(blend(corners, middle) + task.contact.reach() * kUp) >= 0 &&
         at_all_corners([&](const Vec3& corner) { return task.contact.triangle_over(corner + margin) >= 0; });
}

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
  const std::size_t count = task.part.mesh.triangles.size();
  std::vector<double> areas(count / kChunk + 1);
  for_chunks(count, kChunk, [&](std::size_t begin, std::size_t end) {
    double area = 0;
    for (std::size_t i = begin; i < end; ++i) {
      if (is_wanted(task, static_cast<int>(i))) area += norm(area_normal(task.part.mesh.corners(i))) / 2;
    }
    areas[begin / kChunk] = area;
  });
  return std::accumulate(areas.begin(), areas.end(), 0.0);
}

std::vector<Patch> patches_of(const Task& task, double size, Progress& progress) {
  constexpr int kLongestRun = 64;
  return parallel_collect<Patch>(task.part.mesh.triangles.size(), kChunk, progress, [&](std::size_t i, auto& patches) {
    const int triangle = static_cast<int>(i);
    if (!is_wanted(task, triangle)) return;
    const Triangle corners = task.part.mesh.corners(i);
    if (std::max(distance(corners[0], corners[1]), distance(corners[0], corners[2])) < 4 * size) {
      const bool runs_on = !patches.empty() && !patches.back().cell && patches.back().count < kLongestRun &&
                           patches.back().first + patches.back().count == triangle;
      ++(runs_on ? patches.back() : patches.emplace_back(Patch{triangle, 0})).count;
      return;
    }
    const Cells whole = cells_of(corners, size);
    for (std::vector<Cell> open(whole.begin(), whole.end()); !open.empty();) {
      const Cell cell = open.back();
      open.pop_back();
      if (const auto parts = divide(corners, cell, 20 * size)) {
        open.insert(open.end(), parts->begin(), parts->end());
      } else {
        patches.push_back({triangle, 1, cell});
      }
    }
  });
}

}  // namespace cusp
