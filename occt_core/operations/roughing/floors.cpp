#include "operations/roughing/floors.hpp"

namespace cusp::roughing {
namespace {

/// Joins those whose heights differ by next to nothing, and keeps those of at least `least` area.
std::vector<Floor> gathered(std::vector<Floor> pieces, double flatness, double least) {
  std::stable_sort(pieces.begin(), pieces.end(), [](const Floor& a, const Floor& b) { return a.z > b.z; });
  std::vector<Floor> floors;
  for (const Floor& piece : pieces) {
    if (floors.empty() || floors.back().z > piece.z + flatness) floors.push_back({piece.z, 0, {}});
    floors.back().area += piece.area;
    floors.back().triangles.push_back(piece.triangles.front());
  }
  std::erase_if(floors, [&](const Floor& floor) { return floor.area < least; });
  return floors;
}

Triangle lowest_first(Triangle corners) {
  std::sort(corners.begin(), corners.end(), [](const Vec3& a, const Vec3& b) { return a.z < b.z; });
  return corners;
}

}  // namespace

std::vector<Floor> floors_of(const Task& task) {
  const Part& part = task.part;
  const double flatness = task.finish.tolerance / 5, margin = part.sight_margin() + flatness;
  std::vector<Floor> pieces;
  for (int i = 0; i < static_cast<int>(part.mesh.triangles.size()); ++i) {
    const Triangle corners = part.mesh.corners(i);
    const auto [low, high] = std::minmax({corners[0].z, corners[1].z, corners[2].z});
    if (high - low > flatness) continue;
    const Vec3 normal = area_normal(corners), middle = blend(corners, Vec3{1, 1, 1} / 3);
    if (std::abs(normal.z) < (1 - 1e-8) * norm(normal) || !task.region.has_face(part.face_of(i))) continue;
    // Something may hang over a part of a large triangle.
    bool open = false;
    for (const Vec3& corner : {middle, corners[0], corners[1], corners[2]})
      open = open || task.contact.triangle_over(lerp(middle, corner, 0.8) + margin * kUp) < 0;
    if (open) pieces.push_back({high + task.contact.allowance(), norm(normal) / 2, {i}});
  }
  return gathered(std::move(pieces), flatness, 0.1 * kPi * square(task.radius()));
}

Walls walls_of(const Task& task) {
  const double flatness = task.finish.tolerance / 5;
  Walls walls;
  std::vector<Floor> feet;  // with lengths for areas
  for (int i = 0; i < static_cast<int>(task.part.mesh.triangles.size()); ++i) {
    const Vec3 normal = area_normal(task.part.mesh.corners(i));
    if (std::abs(normal.z) >= 0.008 * norm(normal) || !task.region.has_face(task.part.face_of(i))) continue;
    const auto [low, middle, high] = lowest_first(task.part.mesh.corners(i));
    walls.span = {std::min(walls.span.low, low.z), std::max(walls.span.high, high.z)};
    if (middle.z - low.z < flatness) feet.push_back({middle.z + task.contact.allowance(), distance(low, middle), {i}});
  }
  for (const Floor& foot : gathered(std::move(feet), flatness, task.radius())) walls.feet.push_back(foot.z);
  return walls;
}

}  // namespace cusp::roughing
