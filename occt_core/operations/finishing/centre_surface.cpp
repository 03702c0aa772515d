// The cutter is dropped on a lattice of triangles. Each edge is then divided on its own wherever it is steep, crosses a
// crease or leaves the region, and each triangle is zipped up between its divided sides.
#include "operations/finishing/centre_surface.hpp"

#include <fmt/core.h>

#include <numeric>
#include <utility>

#include "base/errors.hpp"
#include "base/parallel.hpp"
#include "operations/finishing/drop_cutter_sampler.hpp"
#include "operations/finishing/zipping.hpp"

namespace cusp {
namespace {

constexpr double kMostDrops = 40e6;

struct Lattice {
  Vec3 origin;
  double spacing;
  int columns, rows;

  Lattice(const Box& bounds, double reach, double edge) : spacing(edge) {
    // The odd offset keeps drops off the planes of symmetry, where two contacts tie.
    const double margin = reach + 2.3137 * spacing;
    origin = {bounds.low.x - margin, bounds.low.y - margin, 0};
    columns = pieces_of(bounds.size().x + 2 * margin, spacing) + 1;
    rows = pieces_of(bounds.size().y + 2 * margin, row_height()) + 1;
  }

  double row_height() const { return spacing * std::numbers::sqrt3 / 2; }
  Vec3 point(int vertex) const {
    const int row = vertex / columns;
    return origin + Vec3{spacing * (vertex % columns + 0.5 * (row % 2)), row_height() * row, 0};
  }
  bool is_interior(int vertex) const {
    return vertex % columns > 0 && vertex % columns < columns - 1 && vertex / columns < rows - 1;
  }
  /// The neighbour to the east (0), north-east (1) or north-west (2).
  int neighbour(int vertex, int way) const {
    return way == 0 ? vertex + 1 : vertex + columns + vertex / columns % 2 - (way - 1);
  }
};

/// Fills in the vertices: the lattice's, then those on its edges. Returns where each edge's begin.
std::vector<int> drop_vertices(const Task& task, const Lattice& lattice, CentreSurface& surface, Progress& progress) {
  const DropCutterSampler sampler(task, lattice.spacing);
  const std::size_t count = static_cast<std::size_t>(lattice.columns) * lattice.rows;
  std::vector<double> heights(count);
  surface.vertices.resize(count);
  surface.inside.resize(count);
  for_chunks(count, 1024, progress, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      const Drop drop = sampler.at(lattice.point(static_cast<int>(i)));
      std::tie(heights[i], surface.vertices[i], surface.inside[i]) =
          std::tuple(drop.centre.z, drop.smooth, drop.inside);
    }
  });
  const auto drop_of = [&](int i) {
    return Drop{lattice.point(i) + heights[i] * kUp, surface.vertices[i], surface.inside[i] != 0};
  };
  std::vector<int> first(3 * count + 1);
  const std::vector<Drop> extra = parallel_collect<Drop>(3 * count, 768, progress, [&](std::size_t edge, auto& drops) {
    const int vertex = static_cast<int>(edge / 3);
    if (!lattice.is_interior(vertex)) return;
    const std::size_t before = drops.size();
    sampler.divide(drop_of(vertex), drop_of(lattice.neighbour(vertex, static_cast<int>(edge % 3))), drops);
    first[edge + 1] = static_cast<int>(drops.size() - before);
  });
  first[0] = static_cast<int>(count);
  std::partial_sum(first.begin(), first.end(), first.begin());
  surface.vertices.reserve(count + extra.size());
  for (const Drop& drop : extra) {
    surface.vertices.push_back(drop.smooth);
    surface.inside.push_back(drop.inside ? 1 : 0);
  }
  return first;
}

}  // namespace

Box region_bounds(const Task& task) {
  Box box;
  for (std::size_t i = 0; i < task.part.mesh.triangles.size(); ++i) {
    if (!task.region.has_face(task.part.face_of(static_cast<int>(i)))) continue;
    for (const Vec3& corner : task.part.mesh.corners(i)) box.add(corner);
  }
  return box.empty() ? Box{{}, {}} : box;
}

void require_workable_size(const Box& bounds, const Cutter& cutter, const Finish& finish) {
  const double radius = cutter.radius, corner_step = finish.step(std::max(cutter.corner(), radius / 8));
  const double step = cutter.taper > 0 ? std::min(corner_step, cone_step(cutter.core(), finish.scallop)) : corner_step;
  const Vec3 size = bounds.size();
  // Walls take drops as floors do, so the four sides of the box count too.
  const double area = (size.x + 2 * radius) * (size.y + 2 * radius) + (size.x + size.y) * size.z;
  // A narrow cone's passes are closer than the lattice's rows, and each has a station on every edge that it crosses.
  const double spacing = lattice_spacing(radius, corner_step);
  const double drops = area / (spacing * std::min(spacing, step) * std::numbers::sqrt3 / 2);
  if (drops <= kMostDrops) return;
  throw InputError(fmt::format(
      "the job is too large: {:.6g} x {:.6g} x {:.6g} mm at a step of {:.2g} mm needs {:.0f} million cutter positions, "
      "and the limit is {:.0f} million; check the part's unit, raise the scallop or use a larger tool",
      size.x, size.y, size.z, step, drops / 1e6, kMostDrops / 1e6));
}

CentreSurface centre_surface(const Task& task, Cliffs cliffs, Progress& progress) {
  CentreSurface surface;
  surface.cliffs = cliffs;
  surface.spacing = lattice_spacing(task.radius(), task.corner_step());
  const Lattice lattice(region_bounds(task), task.radius() + task.contact.allowance(), surface.spacing);
  const std::vector<int> first = drop_vertices(task, lattice, surface, progress);

  struct Side {
    int start, owner, way;  // the edge belongs to its owner, and runs backward if that is not the start
  };
  const auto triangles =
      parallel_collect<std::array<int, 3>>(lattice.rows - 1, 4, progress, [&](std::size_t row, auto& made) {
        std::vector<RimPoint> rim;
        const auto add = [&](const std::array<Side, 3>& sides) {
          rim.clear();
          for (int i = 0; i < 3; ++i) {
            const auto [start, owner, way] = sides[i];
            rim.push_back({start, 1 << i | 1 << (i + 2) % 3});
            const int begin = first[3 * owner + way], end = first[3 * owner + way + 1];
            for (int k = begin; k < end; ++k) rim.push_back({start == owner ? k : begin + end - 1 - k, 1 << i});
          }
          zip(surface, task.contact.corner(), rim, made);
        };
        for (int column = 1; column + 1 < lattice.columns; ++column) {
          const int here = static_cast<int>(row) * lattice.columns + column, east = lattice.neighbour(here, 0);
          const int north_east = lattice.neighbour(here, 1), north_west = lattice.neighbour(here, 2);
          add({{{here, here, 0}, {east, east, 2}, {north_east, here, 1}}});
          add({{{here, here, 1}, {north_east, north_west, 0}, {north_west, here, 2}}});
        }
      });
  link(triangles, surface);
  return surface;
}

std::vector<std::vector<int>> regions_of(const CentreSurface& surface) {
  std::vector<std::vector<int>> regions;
  std::vector<std::uint8_t> open = surface.inside;
  for (int first = 0; first < static_cast<int>(open.size()); ++first) {
    if (!std::exchange(open[first], 0)) continue;
    std::vector<int>& region = regions.emplace_back(1, first);
    for (std::size_t i = 0; i < region.size(); ++i) {
      for (const auto& spoke : surface.spokes_of(region[i])) {
        if (std::exchange(open[spoke.to], 0)) region.push_back(spoke.to);
      }
    }
  }
  return regions;
}

std::optional<Station> station_on_cliff(const Task& task, const Vec3& centre, double slack) {
  const Contact contact = task.contact.settle(centre);
  if (contact.triangle < 0 || distance(contact.centre, centre) > slack) return std::nullopt;
  // Under an overhang the shank touches, and the cutter itself does not.
  const Station station{contact.centre, contact.normal,
                        -task.contact.offset_for(contact.normal) + task.contact.corner() * contact.normal};
  const Hit hit =
      nearest_to_point(task.contact.tree(), touch_of(station, task.contact.reach()), task.finish.held_limit());
  const bool is_wanted = hit.triangle >= 0 && task.region.has_face(task.part.face_of(hit.triangle)) &&
                         task.region.has_slope(contact.normal) && is_to_be_cut(task, hit.point, contact.normal);
  return is_wanted ? std::optional(station) : std::nullopt;
}

}  // namespace cusp
