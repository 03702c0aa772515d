#include "geometry/refining.hpp"

#include <fmt/core.h>

#include <cstdint>
#include <unordered_map>

#include "base/errors.hpp"

namespace cusp {

void refine(Mesh& mesh, const std::function<int(int from, int to)>& middle) {
  constexpr int kDeepest = 24;  // generations of points: at a pole or a crease, a side may never be good enough
  std::vector<int> generations(mesh.points.size());
  std::unordered_map<std::uint64_t, int> middles;
  middles.reserve(2 * mesh.triangles.size());
  const auto middle_of = [&](int a, int b) {
    const auto [entry, is_new] = middles.try_emplace(side_key(a, b), -1);
    const int generation = std::max(generations[a], generations[b]) + 1;
    if (is_new && generation <= kDeepest) {
      entry->second = middle(std::min(a, b), std::max(a, b));
      generations.resize(mesh.points.size(), generation);
    }
    return entry->second;
  };
  for (std::size_t i = 0; i < mesh.triangles.size();) {
    const std::array<int, 3> corners = mesh.triangles[i];
    int side = -1, point = -1;
    double longest = -1;
    for (int k = 0; k < 3; ++k) {
      const int a = corners[k], b = corners[(k + 1) % 3], between = middle_of(a, b);
      const double length = distance(mesh.points[a], mesh.points[b]);
      if (between >= 0 && length > longest) side = k, point = between, longest = length;
    }
    if (side < 0) {
      ++i;
      continue;
    }
    mesh.triangles[i][(side + 1) % 3] = point;
    mesh.triangles.push_back({point, corners[(side + 1) % 3], corners[(side + 2) % 3]});
    if (mesh.triangles.size() > kMostTriangles)
      throw InputError(
          fmt::format("the part needs more than {} triangles; raise the resolution's value", kMostTriangles));
  }
}

}  // namespace cusp
