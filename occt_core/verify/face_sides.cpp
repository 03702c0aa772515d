#include "verify/face_sides.hpp"

#include "base/parallel.hpp"
#include "cutter/kernel.hpp"

namespace cusp {

Vec3 FaceSides::normal_of(int triangle) const {
  if (part_.normals.empty()) return unit(area_normal(part_.mesh.corners(triangle)));
  const auto& [a, b, c] = part_.mesh.triangles[triangle];
  return unit(part_.normals[a] + part_.normals[b] + part_.normals[c]);
}

FaceSides::FaceSides(const Part& part, const TriangleTree& tree, Progress& progress) : part_(part) {
  if (!part.shape && !part.normals.empty()) {
    signs_ = {1};  // sections are measured from outside, and their normals point that way
    return;
  }
  std::vector<std::vector<int>> faces;
  for (int i = 0; i < std::ssize(part.mesh.triangles); ++i) {
    faces.resize(std::max<std::size_t>(faces.size(), part.face_of(i) + 1));
    faces[part.face_of(i)].push_back(i);
  }
  // Any triangle of a mesh file may be wound the wrong way, so nearly all are tried.
  const std::size_t most = part.faces.empty() ? 200'000 : 100;
  std::vector<int> tried;
  for (const std::vector<int>& face : faces) {
    for (std::size_t i = 0; i < face.size(); i += 1 + face.size() / most) tried.push_back(face[i]);
  }
  const double margin = part.sight_margin();
  const std::vector<int> escapes = parallel_map(tried.size(), 256, progress, [&](std::size_t i) {
    const Vec3 middle = blend(part.mesh.corners(tried[i]), Vec3{1, 1, 1} / 3);
    int found = 0;
    for (const int side : {1, 2}) {
      const Frame level = frame_along((side == 1 ? 1 : -1) * normal_of(tried[i]));
      for (int k = 0; k < (part.faces.empty() ? 1 : 7) && level.z != Vec3{} && (found & side) == 0; ++k) {
        const Frame ray = frame_along(unit(level.z + (k > 0 ? 1.5 : 0) * turned(level.x, level.z, k * kPi / 3)));
        const Vec3 from = ray.inward(middle + margin * level.z);
        // At a rim, the ray may begin beyond the next face.
        if (nearest_to_axis({tree, ray}, from, margin / 4, margin / 4).triangle < 0) found |= side;
      }
    }
    return found;
  });
  std::vector<int> open(faces.size());
  for (std::size_t i = 0; i < tried.size(); ++i) {
    // Rays that escape on both sides of a sliver show nothing of the face.
    const Triangle corners = part.mesh.corners(tried[i]);
    const double longest = std::max(
        {distance(corners[0], corners[1]), distance(corners[1], corners[2]), distance(corners[2], corners[0])});
    if (escapes[i] != 3 || norm(area_normal(corners)) > 6 * margin * longest)
      open[part.face_of(tried[i])] |= escapes[i];
  }
  for (const int sides : open) signs_.push_back(sides == 1 ? 1 : (sides == 2 ? -1 : 0));
}

}  // namespace cusp
