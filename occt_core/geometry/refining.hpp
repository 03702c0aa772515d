#pragma once

#include <cstdint>
#include <functional>

#include "geometry/mesh.hpp"

namespace cusp {

/// The same for both directions of a side.
inline std::uint64_t side_key(int a, int b) {
  return static_cast<std::uint64_t>(std::min(a, b)) << 32 | std::max(a, b);
}

/// Bisects triangles until none has a side that `middle` divides. That is asked once for each side, and either adds a
/// point to the mesh and gives its index, or gives -1. Neighbours divide alike, so a closed mesh stays closed.
/// Throws InputError beyond the limit of triangles.
void refine(Mesh& mesh, const std::function<int(int from, int to)>& middle);

}  // namespace cusp
