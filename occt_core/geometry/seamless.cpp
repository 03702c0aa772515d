#include "geometry/seamless.hpp"

#include <fmt/core.h>

#include <unordered_map>

#include "base/errors.hpp"
#include "base/parallel.hpp"
#include "geometry/coarse_mesh.hpp"
#include "geometry/joined_faces.hpp"
#include "geometry/refining.hpp"

namespace cusp {
namespace {

/// The outline stays as OCCT divided it, since the next face has the same points.
Part face_mesh(const CadShape& shape, int face, const CoarseFace& coarse, const Placement& placement, double error) {
  const FaceSurface surface(shape, face, placement);
  Part part;
  part.parameters = coarse.points;
  part.mesh.triangles = coarse.triangles;
  for (const Vec3& node : coarse.nodes) part.mesh.points.push_back(placement.point(node));
  for (const Uv& uv : coarse.points) part.normals.push_back(surface.at(uv).normal);
  std::vector<Vec3> exact;  // a point of the outline may be off the surface, by the edge's tolerance
  for (const Uv& uv : coarse.points) exact.push_back(surface.at(uv).point);
  std::unordered_map<std::uint64_t, int> uses;
  for (const auto& corners : coarse.triangles) {
    for (int i = 0; i < 3; ++i) ++uses[side_key(corners[i], corners[(i + 1) % 3])];
  }
  refine(part.mesh, [&](int a, int b) {
    if (const auto side = uses.find(side_key(a, b)); side != uses.end() && side->second == 1) return -1;
    const auto uv_at = [&](double t) {
      return Uv{std::lerp(part.parameters[a].u, part.parameters[b].u, t),
                std::lerp(part.parameters[a].v, part.parameters[b].v, t)};
    };
    const auto strays = [&](const SurfacePoint& at) {
      const Vec3 off = at.point - lerp(exact[a], exact[b], nearest_fraction(at.point, exact[a], exact[b]));
      return std::abs(dot(off, at.normal)) > error || norm(off) > kWidestCrack * error;
    };
    const SurfacePoint middle = surface.at(uv_at(0.5));
    // An S bend is level with its chord in the middle.
    if (!strays(middle) &&
        !(surface.is_free_form() && (strays(surface.at(uv_at(0.25))) || strays(surface.at(uv_at(0.75))))))
      return -1;
    part.parameters.push_back(uv_at(0.5));
    part.normals.push_back(middle.normal);
    part.mesh.points.push_back(middle.point);
    exact.push_back(middle.point);
    return static_cast<int>(exact.size()) - 1;
  });
  if (shape.face(face).Orientation() == TopAbs_REVERSED) {
    for (auto& corners : part.mesh.triangles) std::swap(corners[1], corners[2]);
  }
  return part;
}

}  // namespace

Part place_seamless(const Model& model, const Placement& placement, double error, Progress& progress) try {
  if (!model.shape) return place(model, placement, error, progress);
  const std::vector<CoarseFace> faces = coarse_mesh(*model.shape, error / placement.scale);
  Part part = joined_faces(parallel_map(faces.size(), 1, progress, [&](std::size_t i) {
    return face_mesh(*model.shape, static_cast<int>(i) + 1, faces[i], placement, error);
  }));
  part.parameters.clear();
  part.placement = placement;
  part.mesh_error = error;
  return part;
} catch (const Standard_Failure& failure) {
  throw InputError(fmt::format("the part's surfaces cannot be evaluated: {}", failure.GetMessageString()));
}

}  // namespace cusp
