#include "geometry/cad_mesher.hpp"

#include <fmt/core.h>

#include <atomic>
#include <utility>

#include "base/errors.hpp"
#include "base/parallel.hpp"
#include "geometry/coarse_mesh.hpp"
#include "geometry/joined_faces.hpp"

namespace cusp {
namespace {

Uv between(const Uv& a, const Uv& b, double t) { return {a.u + t * (b.u - a.u), a.v + t * (b.v - a.v)}; }

/// Bisects triangles of one face on the exact surface, always across their worst side, which lets them grow long
/// where the surface is straight. Neighbours are not split to match: the cracks are too narrow for a cutter to feel.
class Refiner {
 public:
  Refiner(const CadShape& shape, int face, const Placement& placement, double error)
      : surface_(shape, face, placement), face_(face), error_(error), free_form_(surface_.is_free_form()) {}

  void add(const CoarseFace& coarse, const std::array<int, 3>& triangle) {
    std::array<int, 3> corners{};
    std::array<const OutlineSide*, 3> outline{};
    for (int i = 0; i < 3; ++i) {
      const auto found = coarse.outline.find({triangle[i], triangle[(i + 1) % 3]});
      outline[i] = found == coarse.outline.end() ? nullptr : &found->second;
    }
    for (int i = 0; i < 3; ++i) {
      const Uv& uv = coarse.points[triangle[i]];
      corners[i] = add_point(uv, surface_.at(uv));
    }
    std::array<Side, 3> sides;
    for (int i = 0; i < 3; ++i) {
      const Span span = outline[i] ? Span{outline[i]->curve.get(), outline[i]->from, outline[i]->to} : Span{};
      sides[i] = measure(corners[i], corners[(i + 1) % 3], span);
    }
    refine(corners, sides, {});
  }

  std::size_t size() const { return part_.faces.size(); }
  double error() const { return part_.mesh_error; }
  Part take() { return std::move(part_); }

 private:
  struct Span {
    const Geom2d_Curve* curve = nullptr;
    double from = 0, to = 0;
  };
  struct Side {
    Span span;
    Uv uv;  // of the middle
    SurfacePoint middle;
    double error = 0;
  };

  struct Descent {
    int depth = 0;
    int stalls = 0;  // splits since the error last halved
    double error = kInfinity;
  };

  int add_point(const Uv& uv, const SurfacePoint& at) {
    part_.mesh.points.push_back(at.point);
    part_.normals.push_back(at.normal);
    part_.parameters.push_back(uv);
    return static_cast<int>(part_.normals.size()) - 1;
  }

  static double height_over(const SurfacePoint& exact, const Vec3& flat) {
    return exact.normal == Vec3{} ? distance(exact.point, flat) : std::abs(dot(exact.point - flat, exact.normal));
  }

  Side measure(int a, int b, const Span& span) const {
    const Vec3 &from = part_.mesh.points[a], &to = part_.mesh.points[b];
    Side side{span, {}, {}};
    const auto probe = [&](double t, Uv& uv, SurfacePoint& exact) {
      uv = between(part_.parameters[a], part_.parameters[b], t);
      if (span.curve) span.curve->Value(std::lerp(span.from, span.to, t)).Coord(uv.u, uv.v);
      exact = surface_.at(uv);
      const Vec3 flat = lerp(from, to, nearest_fraction(exact.point, from, to));
      return std::max(height_over(exact, flat), distance(exact.point, flat) / (span.curve ? 1 : kWidestCrack));
    };
    side.error = kPeak * probe(0.5, side.uv, side.middle);
    // An S bend is level with its chord in the middle, and a hook peaks near one end. Their ends lean unequally.
    const double lean = std::abs(dot(part_.normals[a] + part_.normals[b], to - from));
    const int probes = free_form_ || span.curve ? std::min(pieces_of(distance(from, to), kProbeSpacing), 16) : 1;
    if (side.error <= error_ && (probes > 2 || span.curve || lean > error_)) {
      Uv uv;
      SurfacePoint exact;
      const int count = std::max(probes, lean > 2 * error_ ? 8 : 3);
      for (int i = 1; i < count; ++i) side.error = std::max(side.error, kPeak * probe(1.0 * i / count, uv, exact));
    }
    return side;
  }

  double interior_error(const std::array<int, 3>& corners) const {
    const std::vector<Vec3>& points = part_.mesh.points;
    const Triangle triangle{points[corners[0]], points[corners[1]], points[corners[2]]};
    double error = 0, drift = 0;
    const auto probe = [&](const Vec3& weights) {
      const SurfacePoint exact = surface_.at(blend(part_.parameters, corners, weights));
      error = std::max(error, kPeak * height_over(exact, blend(triangle, weights)));
      drift = distance(exact.point, blend(triangle, weights));
    };
    probe({1.0 / 3, 1.0 / 3, 1.0 / 3});
    // Where the parameters run unevenly, as near a pole, the peak may lie towards a corner.
    if (drift > 3 * error_) {
      for (const Vec3& weights : {Vec3{4, 1, 1}, Vec3{1, 4, 1}, Vec3{1, 1, 4}}) probe(weights / 6);
    }
    return error;
  }

  void refine(const std::array<int, 3>& corners, const std::array<Side, 3>& sides, Descent descent) {
    const auto length = [&](int i) {
      return distance(part_.mesh.points[corners[i]], part_.mesh.points[corners[(i + 1) % 3]]);
    };
    int worst = 0, longest = 0;
    for (int i = 1; i < 3; ++i) {
      if (sides[i].error > sides[worst].error) worst = i;
      if (length(i) > length(longest)) longest = i;
    }
    double error = sides[worst].error;
    if (error <= error_) error = std::max(error, interior_error(corners));
    if (error <= error_ || ++descent.depth > kDeepest) {
      part_.mesh.triangles.push_back(corners);
      part_.faces.push_back(face_);
      part_.mesh_error = std::max(part_.mesh_error, error);
      return;
    }
    if (size() > kMostTriangles) return;  // the caller refuses the part
    // On a saddle or round a pole, the new side can be the worst again and again. Halving the longest always converges.
    descent = error < descent.error / 2 ? Descent{descent.depth, 0, error}
                                        : Descent{descent.depth, descent.stalls + 1, descent.error};
    const int i = error > 1.5 * sides[worst].error || descent.stalls > 3 ? longest : worst;
    const int a = corners[i], b = corners[(i + 1) % 3], c = corners[(i + 2) % 3];
    const Span& span = sides[i].span;
    const int middle = add_point(sides[i].uv, sides[i].middle);
    const double half = (span.from + span.to) / 2;
    const Side cut = measure(middle, c, {});
    refine({a, middle, c}, {measure(a, middle, {span.curve, span.from, half}), cut, sides[(i + 2) % 3]}, descent);
    refine({middle, b, c}, {measure(middle, b, {span.curve, half, span.to}), sides[(i + 1) % 3], cut}, descent);
  }

  static constexpr double kProbeSpacing = 0.5;  // mm along a side of a free-form face
  static constexpr double kPeak = 1.06;         // the peak of a quadratic error over that at a probe near it
  static constexpr int kDeepest = 80;

  FaceSurface surface_;
  int face_;
  double error_;
  bool free_form_;
  Part part_;
};

[[noreturn]] void refuse_as_too_fine() {
  throw InputError(
      fmt::format("the part needs more than the limit of {} triangles; raise the tolerance", kMostTriangles));
}

Part refined(const CadShape& shape, const Placement& placement, double error, Progress& progress) {
  const std::vector<CoarseFace> faces = coarse_mesh(shape, error / placement.scale);
  constexpr std::size_t kBatch = 64;
  std::vector<std::pair<int, std::size_t>> batches;  // face and first triangle
  for (int face = 1; face <= shape.face_count(); ++face) {
    for (std::size_t i = 0; i < faces[face - 1].triangles.size(); i += kBatch) batches.emplace_back(face, i);
  }
  std::atomic<std::size_t> triangles = 0;
  std::vector<Part> pieces = parallel_map(batches.size(), 1, progress, [&](std::size_t batch) {
    const int face = batches[batch].first;
    const std::size_t first = batches[batch].second;
    const CoarseFace& coarse = faces[face - 1];
    Refiner refiner(shape, face, placement, error);
    for (std::size_t i = first; i < std::min(first + kBatch, coarse.triangles.size()); ++i) {
      refiner.add(coarse, coarse.triangles[i]);
      progress.check();
    }
    if (refiner.error() > error) {
      throw InputError(fmt::format(
          "face {} cannot be meshed to within {:g} mm; repair it in CAD, or raise the tolerance", face, error));
    }
    if ((triangles += refiner.size()) > kMostTriangles) refuse_as_too_fine();
    return refiner.take();
  });
  return joined_faces(std::move(pieces));
}

/// From two meshes that are 1024 and 256 times as rough. Flat faces hold back the growth between them, so this errs
/// low.
double triangles_foreseen(const CadShape& shape, const Placement& placement, double error, Progress& progress) try {
  const auto count = [&](double times) {
    return static_cast<double>(refined(shape, placement, times * error, progress).faces.size());
  };
  const double roughest = count(1024), rough = count(256);
  return rough * std::pow(std::min(rough / roughest, 4.0), 4);
} catch (const InputError&) {
  return 0;  // so rough a mesh may fail where the true one does not
}

}  // namespace

Part mesh_shape(const std::shared_ptr<const CadShape>& shape, const Placement& placement, double error,
                Progress& progress) try {
  // Far over the limit, OCCT would take minutes and all the memory before the first triangle was counted.
  const bool is_vast = placement.scale * norm(shape->bounds().size()) > 1e6 * error;
  if (is_vast && triangles_foreseen(*shape, placement, error, progress) > 1.5 * kMostTriangles) refuse_as_too_fine();
  Part part = refined(*shape, placement, error, progress);
  part.shape = shape;
  part.placement = placement;
  return part;
} catch (const Standard_Failure& failure) {
  throw InputError(fmt::format("the part's surfaces cannot be evaluated: {}", failure.GetMessageString()));
}

}  // namespace cusp
