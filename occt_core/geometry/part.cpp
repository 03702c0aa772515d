#include "geometry/part.hpp"

#include "geometry/cad_shape.hpp"

namespace cusp {

Part mesh_part(Mesh mesh) {
  Part part;
  part.bounds = mesh.bounds();
  part.mesh = std::move(mesh);
  return part;
}

Part with_origin(Part part, const Vec3& origin) {
  for (Vec3& point : part.mesh.points) point -= origin;
  part.bounds = {part.bounds.low - origin, part.bounds.high - origin};
  part.placement.shift -= origin;
  return part;
}

Part seen_from(const Frame& frame, Part part) {
  for (std::vector<Vec3>* vectors : {&part.mesh.points, &part.normals}) {
    for (Vec3& vector : *vectors) vector = frame.inward(vector);
  }
  part.bounds = part.mesh.bounds();
  const Frame placed{part.placement.x, part.placement.y, part.placement.z};
  part.placement = {part.placement.scale, placed.outward(frame.x), placed.outward(frame.y), placed.outward(frame.z),
                    frame.inward(part.placement.shift)};
  return part;
}

SurfaceProbe::SurfaceProbe(const Part& part) : part_(part) {}
SurfaceProbe::~SurfaceProbe() = default;

SurfacePoint SurfaceProbe::at(int triangle, const Vec3& weights) {
  const Triangle corners = part_.mesh.corners(triangle);
  SurfacePoint found{blend(corners, weights), {}};
  if (part_.shape) {
    if (face_ != part_.faces[triangle]) {
      face_ = part_.faces[triangle];
      surface_ = std::make_unique<FaceSurface>(*part_.shape, face_, part_.placement);
    }
    found = surface_->with_curvature(blend(part_.parameters, part_.mesh.triangles[triangle], weights));
  }
  if (found.normal == Vec3{}) found.normal = unit(area_normal(corners));
  return found.normal.z < 0 ? SurfacePoint{found.point, -found.normal, -found.k1, -found.k2} : found;
}

SmoothContact smooth_contact(const Part& part, int triangle, const Vec3& point, const Vec3& normal) {
  const Triangle corners = part.mesh.corners(triangle);
  const auto facing = [&](const Vec3& direction) { return dot(direction, normal) < 0 ? -direction : direction; };
  const Vec3 facet = facing(unit(area_normal(corners)));
  if (part.normals.empty()) return {point, normal, facet == Vec3{} ? normal : facet};

  const Vec3 weights = weights_of(corners, point);
  Triangle normals;
  double bulge = 0;
  for (int i = 0; i < 3; ++i) {
    const Vec3& given = part.normals[part.mesh.triangles[triangle][i]];
    normals[i] = given == Vec3{} ? facet : facing(given);
    bulge += 0.5 * weights[i] * dot(normals[i], corners[i] - point);
  }
  bulge = std::clamp(bulge, -part.mesh_error, part.mesh_error);
  const Vec3 surface = unit(blend(normals, weights));
  // Facets turn the contact by no more than the surface turns across them; the rest is a roll over a real edge.
  const double spread =
      std::max({distance(normals[0], normals[1]), distance(normals[1], normals[2]), distance(normals[2], normals[0])});
  const double off = distance(surface, normal);
  const Vec3 turned = off <= spread ? surface : unit(lerp(normal, surface, spread / off));
  return {point + bulge * surface, turned, surface};
}

}  // namespace cusp
