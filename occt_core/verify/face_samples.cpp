#include "verify/face_samples.hpp"

#include <algorithm>
#include <numeric>

namespace cusp {

std::vector<FaceSample> face_samples(const Part& part, double count) {
  const Mesh& mesh = part.mesh;
  const int triangles = static_cast<int>(mesh.triangles.size());
  std::vector<double> sizes(triangles), areas;
  for (int i = 0; i < triangles; ++i) {
    areas.resize(std::max<std::size_t>(areas.size(), part.face_of(i) + 1));
    areas[part.face_of(i)] += sizes[i] = norm(area_normal(mesh.corners(i))) / 2;
  }
  const double whole = std::accumulate(areas.begin(), areas.end(), 0.0);
  const double fewest = std::clamp(2 * count / static_cast<double>(areas.size()), 4.0, 60.0);
  std::vector<double> owed(areas.size(), 0.5);
  std::vector<FaceSample> samples;
  for (int i = 0; i < triangles; ++i) {
    if (sizes[i] == 0) continue;
    const int face = part.face_of(i);
    const double share = std::min(whole / count, areas[face] / fewest);
    for (owed[face] += sizes[i] / share; owed[face] >= 1; owed[face] -= 1) {
      // Multiples of the plastic number's reciprocals fill a square evenly. Its far half folds onto the triangle.
      const auto n = static_cast<double>(samples.size() + 1);
      double u = std::fmod(0.7548776662466927 * n, 1.0), v = std::fmod(0.5698402909980532 * n, 1.0);
      if (u + v > 1) std::tie(u, v) = std::pair(1 - u, 1 - v);
      const Vec3 weights{1 - u - v, u, v};
      const auto& [a, b, c] = mesh.triangles[i];
      const Vec3 smooth =
          part.normals.empty() ? Vec3{} : unit(blend({part.normals[a], part.normals[b], part.normals[c]}, weights));
      samples.push_back({i, weights, blend(mesh.corners(i), weights),
                         smooth != Vec3{} ? smooth : unit(area_normal(mesh.corners(i))), share});
    }
  }
  return samples;
}

}  // namespace cusp
