#include "additive/slicing.hpp"

#include "base/parallel.hpp"
#include "geometry/refining.hpp"

namespace cusp::additive {
namespace {

using Field = std::function<double(const Vec3&)>;

/// Segments are joined by the sides that they cross, so the loops of a closed mesh close without any tolerance.
Polygons loops_at(const Mesh& mesh, const std::vector<double>& values, double level, const std::vector<int>& crossed) {
  struct Segment {
    std::uint64_t from = 0, to = 0;
    bool used = false;
  };
  std::vector<Segment> segments;
  for (const int triangle : crossed) {
    Segment& segment = segments.emplace_back();
    for (int k = 0; k < 3; ++k) {
      const int a = mesh.triangles[triangle][k], b = mesh.triangles[triangle][(k + 1) % 3];
      if ((values[a] > level) != (values[b] > level)) (values[a] > level ? segment.from : segment.to) = side_key(a, b);
    }
  }
  std::stable_sort(segments.begin(), segments.end(),
                   [](const Segment& a, const Segment& b) { return a.from < b.from; });
  const auto leaving = [&](std::uint64_t side) {
    auto next = std::partition_point(segments.begin(), segments.end(), [&](const Segment& s) { return s.from < side; });
    while (next != segments.end() && next->from == side && next->used) ++next;
    return next != segments.end() && next->from == side ? &*next : nullptr;
  };
  Polygons loops;
  for (Segment& first : segments) {
    Polyline loop;
    for (Segment* segment = &first; segment != nullptr && !segment->used; segment = leaving(segment->to)) {
      segment->used = true;
      const std::size_t a = segment->from >> 32, b = segment->from & 0xffffffff;
      loop.push_back(lerp(mesh.points[a], mesh.points[b], (level - values[a]) / (values[b] - values[a])));
    }
    if (loop.size() < 3) continue;
    loop.push_back(loop.front());
    loops.push_back(std::move(loop));
  }
  return loops;
}

void flatten_and_thin(Polygons& loops, double resolution) {
  for (Polyline& loop : loops) {
    for (Vec3& point : loop) point.z = 0;
    loop = thinned(loop, resolution);
  }
}

/// Bodies that touch, or nearly, are printed as one. The gap is well under any clearance that a printer can hold.
Polygons fused(const Polygons& region) {
  constexpr double kGap = 0.08;
  return mitred(mitred(region, kGap / 2), -kGap / 2);
}

/// The layers of a convex distance, after the one that lies just inside the core. `make` is given the radii and the
/// loops of each.
Stack grown_stack(Shape shape, Mesh mesh, const Growth& growth, const Field& radius_at, Progress& progress,
                  const std::function<Slice(double inner, double outer, Polygons loops)>& make) {
  std::vector<double> radii;
  for (const Vec3& point : mesh.points) radii.push_back(radius_at(point));
  const double furthest = *std::max_element(radii.begin(), radii.end());
  const double innermost = growth.core_radius - growth.thickness / 2;
  refine(mesh, [&](int a, int b) {
    if (std::max(radii[a], radii[b]) < innermost) return -1;
    const Vec3 middle = lerp(mesh.points[a], mesh.points[b], 0.5);
    if ((radii[a] + radii[b]) / 2 - radius_at(middle) < growth.resolution / 2) return -1;
    progress.check();
    mesh.points.push_back(middle);
    radii.push_back(radius_at(middle));
    return static_cast<int>(radii.size()) - 1;
  });
  std::vector<double> levels{innermost};
  while (levels.back() + growth.thickness < furthest)
    levels.push_back(innermost + static_cast<double>(levels.size()) * growth.thickness);
  std::vector<Polygons> loops = level_loops(mesh, radii, levels, progress);
  Stack stack{shape, parallel_map(levels.size(), 1, progress, [&](std::size_t i) {
                Slice slice =
                    make(levels[i] - growth.thickness / 2, levels[i] + growth.thickness / 2, std::move(loops[i]));
                slice.region = fused(slice.region);
                return slice;
              })};
  stack.beneath = std::move(stack.slices.front());
  stack.grounded = false;
  stack.slices.erase(stack.slices.begin());
  while (!stack.slices.empty() && stack.slices.back().region.empty()) stack.slices.pop_back();
  return stack;
}

/// Copies of an unrolled loop, side by side. One that goes round the axis is closed far below, so that the area between
/// two such is what their windings leave.
void add_turns(const Polyline& loop, const Slice& slice, double below, Polygons& tiles) {
  const double period = slice.period, advance = loop.back().x - loop.front().x;
  const Box box = bounds_of({loop});
  const int first = static_cast<int>(std::floor((-period / 2 - box.high.x) / period));
  const int last = static_cast<int>(std::ceil((1.5 * period - box.low.x) / period));
  const bool wraps = std::abs(advance) > period / 2;
  if (wraps) tiles.emplace_back();
  for (int i = 0; i <= last - first; ++i) {
    if (!wraps) tiles.emplace_back();
    const Vec3 shift{(wraps && advance < 0 ? last - i : first + i) * period, 0, 0};
    for (const Vec3& point : loop) tiles.back().push_back(point + shift);
  }
  if (!wraps) return;
  Polyline& band = tiles.back();
  band.insert(band.end(), {{band.back().x, below, 0}, {band.front().x, below, 0}, band.front()});
}

}  // namespace

std::vector<Polygons> level_loops(const Mesh& mesh, const std::vector<double>& values,
                                  const std::vector<double>& levels, Progress& progress) {
  std::vector<std::vector<int>> crossed(levels.size());
  for (int i = 0; i < std::ssize(mesh.triangles); ++i) {
    const auto& [a, b, c] = mesh.triangles[i];
    const auto [low, high] = std::minmax({values[a], values[b], values[c]});
    for (auto level = std::lower_bound(levels.begin(), levels.end(), low); level != levels.end() && *level < high;
         ++level)
      crossed[level - levels.begin()].push_back(i);
  }
  return parallel_map(levels.size(), 1, progress,
                      [&](std::size_t i) { return loops_at(mesh, values, levels[i], crossed[i]); });
}

Polygons region_within(Polygons loops, double resolution) {
  flatten_and_thin(loops, resolution);
  return united(loops);
}

Planes planar_slices(const Mesh& mesh, const std::vector<double>& tops, double resolution, Progress& progress) {
  Planes planes;
  std::vector<double> heights, middles;
  for (const Vec3& point : mesh.points) heights.push_back(point.z);
  for (const double top : tops) {
    planes.slices.push_back({{}, planes.slices.empty() ? 0 : planes.slices.back().top, top});
    middles.push_back((planes.slices.back().bottom + top) / 2);
  }
  std::vector<Polygons> loops = level_loops(mesh, heights, middles, progress);
  const std::vector<double> doubled = parallel_map(tops.size(), 1, progress, [&](std::size_t i) {
    flatten_and_thin(loops[i], resolution);
    const Polygons region = united(loops[i]);
    planes.slices[i].region = fused(region);
    // Thinning makes bodies that only touch overlap by a hair.
    double length = 0;
    for (const Polyline& loop : loops[i]) length += length_of(loop);
    return area_of(loops[i]) - area_of(region) - length * resolution / 2;
  });
  const auto first = std::find_if(doubled.begin(), doubled.end(), [](double area) { return area > 0; });
  if (first != doubled.end()) planes.overlap = middles[first - doubled.begin()];
  return planes;
}

Slice cylinder_slice(const Growth& growth, double inner, double outer) {
  const double radius = (inner + outer) / 2;
  return {{}, inner, outer, {radius, 1, 0}, 2 * kPi * radius, [=, centre = growth.centre](const Vec3& at) {
            const Vec3 normal{std::cos(at.x / radius), std::sin(at.x / radius), 0};
            return Site{Vec3{centre.x, centre.y, at.y} + outer * normal, normal, outer - inner, outer - inner};
          }};
}

Polygons band_of(const Slice& cylinder, const Interval& heights) {
  return {rectangle({{-cylinder.period / 2, heights.low, 0}, {1.5 * cylinder.period, heights.high, 0}})};
}

Stack cylinder_stack(const Mesh& mesh, const Growth& growth, Progress& progress) {
  const double below = mesh.bounds().low.z - 1;
  const auto radius_at = [&](const Vec3& point) { return distance_xy(point, growth.centre); };
  return grown_stack(
      Shape::kCylinder, mesh, growth, radius_at, progress, [&](double inner, double outer, Polygons loops) {
        Slice slice = cylinder_slice(growth, inner, outer);
        Polygons tiles;
        for (Polyline& loop : loops) {
          double angle = 0;
          for (Vec3& point : loop) {
            angle += std::remainder(std::atan2(point.y - growth.centre.y, point.x - growth.centre.x) - angle, 2 * kPi);
            point = {angle * slice.scale.x, point.z, 0};
          }
          add_turns(thinned(loop, growth.resolution), slice, below, tiles);
        }
        slice.region = intersection(tiles, band_of(slice, growth.heights));
        return slice;
      });
}

Stack sphere_stack(const Mesh& mesh, const Growth& growth, Progress& progress) {
  // Below the centre each sphere goes on as a cylinder, so that its chart has no second pole.
  const auto spoke_to = [&](const Vec3& point) {
    return Vec3{point.x, point.y, std::max(point.z, growth.centre.z)} - growth.centre;
  };
  const auto radius_at = [&](const Vec3& point) { return norm(spoke_to(point)); };
  return grown_stack(
      Shape::kSphere, mesh, growth, radius_at, progress, [&](double inner, double outer, Polygons loops) {
        const double radius = (inner + outer) / 2, rise = growth.heights.low - growth.centre.z;
        Slice slice{{}, inner, outer, {radius, radius, 0}, 0, [=, centre = growth.centre](const Vec3& at) {
                      const double polar = std::max(norm(at) / radius, 1e-9), sine = std::sin(polar);
                      const Vec3 normal = sine * unit(at) + std::cos(polar) * kUp;
                      return Site{centre + outer * normal, normal, outer - inner, (outer - inner) * sine / polar};
                    }};
        for (Polyline& loop : loops) {
          for (Vec3& point : loop) {
            const Vec3 spoke = spoke_to(point), level = across(spoke, kUp);
            point =
                (radius * std::atan2(norm(level), spoke.z) + std::max(0.0, growth.centre.z - point.z)) * unit(level);
          }
        }
        if (rise < radius) {
          slice.region = intersection(region_within(std::move(loops), growth.resolution),
                                      {circle(radius * std::acos(rise / radius), growth.resolution)});
        }
        return slice;
      });
}

}  // namespace cusp::additive
