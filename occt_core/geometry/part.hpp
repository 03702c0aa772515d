#pragma once

#include <memory>
#include <vector>

#include "base/frame.hpp"
#include "geometry/mesh.hpp"
#include "geometry/placement.hpp"

namespace cusp {

class CadShape;
class FaceSurface;

/// Neighbouring triangles need not meet: the gap along the surface is at most this many times the mesh error.
inline constexpr double kWidestCrack = 20;

struct Uv {
  double u = 0, v = 0;
};

inline Uv blend(const std::vector<Uv>& parameters, const std::array<int, 3>& corners, const Vec3& weights) {
  const Uv &a = parameters[corners[0]], &b = parameters[corners[1]], &c = parameters[corners[2]];
  return {dot(weights, {a.u, b.u, c.u}), dot(weights, {a.v, b.v, c.v})};
}

/// A part in the program's coordinates: a mesh for contact, and the exact surfaces that it stands for.
/// A part read from a mesh file is exactly its triangles, and leaves the members after `bounds` empty. One that is
/// lofted through sections has only `normals` of them.
struct Part {
  Mesh mesh;
  Box bounds;

  double mesh_error = 0;  ///< the largest distance that was measured between mesh and surfaces
  std::shared_ptr<const CadShape> shape;
  Placement placement;
  std::vector<Vec3> normals;   ///< of each point; zero at a pole
  std::vector<Uv> parameters;  ///< of each point
  std::vector<int> faces;      ///< of each triangle, numbered from 1

  /// How far off the surface to look up from, to see whether it is covered. A quarter of it spans the mesh's cracks.
  double sight_margin() const { return 2 * kWidestCrack * mesh_error + 1e-4; }
  int face_of(int triangle) const { return faces.empty() ? 0 : faces[triangle]; }
};

/// The part that is exactly these triangles.
Part mesh_part(Mesh mesh);

/// The same part with `origin` as its zero.
Part with_origin(Part part, const Vec3& origin);

/// The same part in the coordinates of a frame.
Part seen_from(const Frame& frame, Part part);

struct SurfacePoint {
  Vec3 point;
  Vec3 normal;            ///< on the upper side, whichever way the face is oriented
  double k1 = 0, k2 = 0;  ///< principal curvatures, positive where the upper side is convex
};

/// Evaluates the exact surface behind a mesh triangle. It keeps a cache, so each thread needs its own.
class SurfaceProbe {
 public:
  explicit SurfaceProbe(const Part& part);
  ~SurfaceProbe();
  SurfacePoint at(int triangle, const Vec3& weights);

 private:
  const Part& part_;
  int face_ = 0;
  std::unique_ptr<FaceSurface> surface_;
};

/// A contact with the mesh, at `point` along `normal`, moved to the smooth surface behind it. The estimate comes from
/// the normals at the corners and is exact for a quadric. A contact on a sharp edge keeps its direction.
struct SmoothContact {
  Vec3 point, normal;
  Vec3 face_normal;  ///< differs from `normal` where the contact has rolled over an edge
};
SmoothContact smooth_contact(const Part& part, int triangle, const Vec3& point, const Vec3& normal);

}  // namespace cusp
