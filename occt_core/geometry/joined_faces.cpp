#include "geometry/joined_faces.hpp"

#include "base/bulk.hpp"
#include "base/errors.hpp"
#include "base/parallel.hpp"

namespace cusp {
namespace {

/// Moves one list out of every piece.
template <class List>
auto gathered(std::vector<Part>& pieces, List list_of) {
  std::size_t count = 0;
  for (Part& piece : pieces) count += list_of(piece)->size();
  std::remove_pointer_t<decltype(list_of(pieces[0]))> all;
  all.reserve(count);
  prefer_large_pages(all.data(), count * sizeof(all[0]));
  for (Part& piece : pieces) {
    const auto own = std::move(*list_of(piece));
    all.insert(all.end(), own.begin(), own.end());
  }
  return all;
}

}  // namespace

Part joined_faces(std::vector<Part> pieces) {
  Part part;
  int first = 0;
  for (Part& piece : pieces) {
    for (std::array<int, 3>& corners : piece.mesh.triangles) {
      for (int& corner : corners) corner += first;
    }
    first += static_cast<int>(piece.mesh.points.size());
    part.mesh_error = std::max(part.mesh_error, piece.mesh_error);
  }
  const std::array<std::function<void()>, 5> gatherings{
      [&] {
        part.mesh.points = gathered(pieces, [](Part& piece) { return &piece.mesh.points; });
        part.bounds = part.mesh.bounds();
      },
      [&] { part.faces = gathered(pieces, [](Part& piece) { return &piece.faces; }); },
      [&] { part.normals = gathered(pieces, [](Part& piece) { return &piece.normals; }); },
      [&] { part.parameters = gathered(pieces, [](Part& piece) { return &piece.parameters; }); },
      [&] { part.mesh.triangles = gathered(pieces, [](Part& piece) { return &piece.mesh.triangles; }); }};
  for_chunks(gatherings.size(), 1, [&](std::size_t i, std::size_t) { gatherings[i](); });
  if (part.mesh.triangles.empty()) throw InputError("the part's faces have no area");
  return part;
}

}  // namespace cusp
