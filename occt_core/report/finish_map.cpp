#include "report/finish_map.hpp"

#include "base/parallel.hpp"
#include "machine/rapids.hpp"

namespace cusp {
namespace {

/// Where lines along `axis` through a square grid pierce the triangle, as weights.
template <class Visit>
void pierce(const Triangle& triangle, int axis, double spacing, Visit visit) {
  const int u = (axis + 1) % 3, v = (axis + 2) % 3;
  const Triangle flat{
      {{triangle[0][u], triangle[0][v], 0}, {triangle[1][u], triangle[1][v], 0}, {triangle[2][u], triangle[2][v], 0}}};
  Box box;
  for (const Vec3& corner : flat) box.add(corner / spacing);
  const double area = area_normal(flat).z;
  for (long row = std::lround(box.low.y); row < std::lround(box.high.y); ++row) {
    for (long column = std::lround(box.low.x); column < std::lround(box.high.x); ++column) {
      const Vec3 point = spacing * Vec3{static_cast<double>(column) + 0.5, static_cast<double>(row) + 0.5, 0};
      Vec3 weights;
      for (int i = 0; i < 3; ++i) weights[i] = area_normal({point, flat[(i + 1) % 3], flat[(i + 2) % 3]}).z / area;
      if (std::min({weights.x, weights.y, weights.z}) >= 0) visit(weights);
    }
  }
}

Finish scale_of(const Result& result, double tolerance) {
  std::optional<Finish> coarsest;
  for (const OperationResult& done : result.operations) {
    const Finish& finish = done.summary.finish;
    if (done.summary.judges_finish && (!coarsest || finish.held_limit() > coarsest->held_limit())) coarsest = finish;
  }
  return coarsest.value_or(Finish{std::max(1 - tolerance, tolerance), tolerance});
}

}  // namespace

FinishMap finish_map(const Result& result, std::size_t count, Progress& progress) {
  const Part& part = result.workpiece.part;
  std::vector<Toolpath> toolpaths = result.job.earlier;
  double allowance = kInfinity, tolerance = kInfinity;
  for (const OperationResult& done : result.operations) {
    toolpaths.insert(toolpaths.end(), done.toolpaths.begin(), done.toolpaths.end());
    allowance = std::min(allowance, done.operation.settings.allowance);
    tolerance = std::min(tolerance, done.summary.finish.tolerance);
  }
  bool tilts = false;
  for (Toolpath& toolpath : toolpaths) {
    tilts = tilts || !toolpath.is_three_axis();
    if (toolpath.swivels && result.machine) toolpath = as_run(*result.machine, toolpath);
  }
  const Finish finish = scale_of(result, tolerance);
  const double farthest = 2 * finish.peak_limit();
  const Sweep sweep(toolpaths, tolerance / 20);
  const TriangleTree tree(part.mesh);
  const double margin = part.sight_margin();

  constexpr std::size_t kChunk = 1024;
  const auto dots_at = [&](double spacing) {
    return parallel_collect<FinishMap::Dot>(
        part.mesh.triangles.size() / kChunk + 1, 1, progress, [&](std::size_t chunk, auto& dots) {
          SurfaceProbe probe(part);
          for (std::size_t i = chunk * kChunk; i < std::min(part.mesh.triangles.size(), (chunk + 1) * kChunk); ++i) {
            const Vec3 facet = area_normal(part.mesh.corners(i));
            int axis = 2;
            for (const int other : {0, 1}) axis = std::abs(facet[other]) > std::abs(facet[axis]) ? other : axis;
            if (facet[axis] == 0) continue;
            pierce(part.mesh.corners(i), axis, spacing, [&](const Vec3& weights) {
              const SurfacePoint exact = probe.at(static_cast<int>(i), weights);
              const bool is_wall = exact.normal.z < std::cos(89.5 * kDegree);
              const double left = sweep.left_on(exact.point, exact.normal, allowance + farthest) - allowance;
              const bool hidden =
                  nearest_to_axis(tree, exact.point + margin * exact.normal, margin / 4, margin / 4).triangle >= 0;
              if ((!is_wall && !hidden) || tilts || left < -tolerance)
                dots.push_back({exact.point, exact.normal, left});
            });
          }
        });
  };
  // A coarse trial shows how much of the surface is seen.
  const double trial = norm(part.bounds.size()) / 100;
  FinishMap map{
      {},
      trial * std::sqrt(std::max(100.0, static_cast<double>(dots_at(trial).size())) / static_cast<double>(count)),
      finish};
  map.dots = dots_at(map.spacing);
  for (const OperationResult& done : result.operations) {
    if (done.summary.gouge.left > done.summary.finish.tolerance)
      map.dots.push_back({done.summary.gouge.point, kUp, -done.summary.gouge.left});
    const std::vector<Spot>& spots = done.survey.shortfalls;
    for (std::size_t i = 0; i < spots.size(); i += 1 + spots.size() / 20000) {
      const double left = sweep.left_on(spots[i].point, spots[i].normal, farthest);
      if (left > done.summary.finish.held_limit())
        map.dots.push_back({spots[i].point, unit(spots[i].centre - spots[i].point), left});
    }
  }
  return map;
}

}  // namespace cusp
