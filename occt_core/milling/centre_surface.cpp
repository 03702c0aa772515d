// The cutter is dropped on a lattice of triangles. Each edge is then divided on its own wherever it is steep, crosses a
// crease or leaves the region, and each triangle is zipped up between its divided sides.
#include "milling/centre_surface.hpp"

#include <fmt/core.h>

#include <numeric>
#include <utility>

#include "base/errors.hpp"
#include "base/parallel.hpp"

namespace cusp {
namespace {

constexpr double kMostDrops = 40e6;
constexpr double kCliff = 4;                 // spacings; neighbours further apart are not on one surface
constexpr double kSharpEdge = 40 * kDegree;  // passes stop at such an edge, and roll over a blunter one

double spacing_for(double radius, double step) { return std::min(step / 2.5, radius / 4); }

/// Whether a point of the part lies within the region's limits, and still needs cutting.
bool is_to_be_cut(const Task& task, const Vec3& point, const Vec3& normal) {
  const double limit = task.finish.held_limit();
  return task.region.has_place(point) &&
         (!task.left_before || task.left_before(point + task.contact.allowance() * normal, limit) >= limit);
}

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

struct Drop {
  Vec3 centre;  // against the mesh
  Station smooth;
  bool inside = false;
};

class Dropper {
 public:
  Dropper(const Task& task, double spacing) : task_(task), spacing_(spacing) {}

  Drop at(const Vec3& place) const {
    const Contact contact = centred(task_.contact.drop(place.x, place.y));
    if (contact.triangle < 0) return {contact.centre, {contact.centre, kUp}, false};
    const SmoothContact smooth = smooth_contact(task_.part, contact.triangle, contact.point, contact.normal);
    Station station{smooth.point + task_.contact.reach() * smooth.normal, smooth.normal};
    if (!task_.contact.is_ball()) {
      station.centre = contact.centre + dot(smooth.point - contact.point, contact.normal) * contact.normal;
      station.heel = smooth.point + task_.contact.reach() * smooth.normal - station.centre;
    }
    return {contact.centre, station,
            task_.region.has_face(task_.part.face_of(contact.triangle)) && task_.region.has_slope(smooth.normal) &&
                is_to_be_cut(task_, smooth.point, smooth.normal) && !has_left_face(smooth)};
  }

  /// The drops that the edge from `a` to `b` needs between its ends.
  void divide(const Drop& a, const Drop& b, std::vector<Drop>& drops) const {
    if (!is_coarse(a, b)) return;
    std::vector<Drop> all;
    bisect(a, b, all);
    all.push_back(b);
    // Most of the drops that closed in on a border or a crease are not needed once it is found.
    Drop last = a;
    for (std::size_t i = 0; i < all.size(); ++i) {
      if (i + 1 < all.size() && !is_coarse(last, all[i + 1])) continue;
      const bool cliff = last.inside && all[i].inside && distance(last.centre, all[i].centre) > kCliff * spacing_;
      if (cliff) drops.push_back({last.centre, {lerp(last.centre, all[i].centre, 0.5), kUp}, false});
      if (i + 1 < all.size()) drops.push_back(last = all[i]);
    }
  }

 private:
  /// A flat bottom touches a level face all over. The point that is nearest its axis then stands for the rest.
  Contact centred(Contact contact) const {
    const ContactModel& cutter = task_.contact;
    if (cutter.is_ball() || contact.triangle < 0 || contact.normal.z < 1 - 1e-9) return contact;
    const Vec3 under{contact.centre.x, contact.centre.y, contact.point.z};
    const Hit hit = nearest_to_point(cutter.tree(), under, distance(under, contact.point));
    if (hit.triangle >= 0 && std::abs(hit.point.z - under.z) < 1e-6)
      std::tie(contact.point, contact.triangle) = std::tie(hit.point, hit.triangle);
    return contact;
  }

  /// Whether the contact is on a face that is out of range, or has rolled on to a sharp edge.
  bool has_left_face(const SmoothContact& contact) const {
    const bool in_range = task_.region.has_slope(contact.face_normal);
    const double upright = dot(contact.normal, contact.face_normal);
    if (upright > std::cos(kDegree)) return !in_range;
    // Beyond an edge, the next face falls away from a tangent by the sine of the turn.
    const auto falls = [&](const Vec3& tangent, double beyond, double turn) {
      const double fall = beyond * std::sin(turn);
      return task_.contact.distance_to_mesh(contact.point + beyond * unit(tangent), fall) >= fall;
    };
    const double close = std::max(spacing_ / 4, 20 * task_.part.mesh_error);
    const bool sharp =
        upright < std::cos(kSharpEdge) || falls(across(contact.normal, contact.face_normal), close, kSharpEdge);
    if (in_range && !sharp) return false;
    // A pinhole or a hairline step in a mesh is no reason to stop.
    const Vec3 over = across(contact.face_normal, contact.normal);
    return falls(over, task_.step(), 0.4 * kSharpEdge) || falls(-over, task_.step(), 0.4 * kSharpEdge);
  }

  bool is_coarse(const Drop& a, const Drop& b) const {
    const double length = distance(a.centre, b.centre);
    if (length < spacing_ / 100 || distance_xy(a.centre, b.centre) < spacing_ / 2000) return false;
    if (a.inside != b.inside || length > 1.5 * spacing_) return true;
    // Round a tight hollow, the contact moves much further than the centre.
    const Vec3 rolled = b.smooth.centre - a.smooth.centre - task_.rounding() * (b.smooth.normal - a.smooth.normal);
    return a.inside && (norm(rolled) > 1.7 * spacing_ ||
                        distance(a.smooth.heel, b.smooth.heel) > std::max(1.7 * spacing_, task_.radius() / 4));
  }

  void bisect(const Drop& a, const Drop& b, std::vector<Drop>& drops) const {
    if (!is_coarse(a, b)) return;
    const Drop middle = at(lerp(a.centre, b.centre, 0.5));
    bisect(a, middle, drops);
    drops.push_back(middle);
    bisect(middle, b, drops);
  }

  const Task& task_;
  double spacing_;
};

/// A vertex on the rim of a lattice triangle, with a bit for each side that it lies on.
struct RimPoint {
  int vertex, sides;
};

/// Cuts off the corner with the shortest base until nothing is left. Bases across a crease, a border or a cliff come
/// last, in that order.
void zip(const CentreSurface& surface, double radius, std::vector<RimPoint>& rim,
         std::vector<std::array<int, 3>>& triangles) {
  const auto base_cost = [&](const RimPoint& from, const RimPoint& to) {
    if ((from.sides & to.sides) != 0) return kInfinity;
    const Station &a = surface.vertices[from.vertex], &b = surface.vertices[to.vertex];
    const double cost = distance(a.centre, b.centre) + distance(touch_of(a, radius), touch_of(b, radius));
    const int inside = surface.inside[from.vertex] + surface.inside[to.vertex];
    if (inside == 2 && distance(a.centre, b.centre) > kCliff * surface.spacing) return cost + 1e9;
    return cost + (inside == 1 ? 1e6 : 0);
  };
  while (rim.size() >= 3) {
    const std::size_t count = rim.size();
    std::size_t best = 0;
    double least = kInfinity;
    for (std::size_t i = 0; count > 3 && i < count; ++i) {
      const double cost = base_cost(rim[i == 0 ? count - 1 : i - 1], rim[i + 1 == count ? 0 : i + 1]);
      if (cost < least) std::tie(least, best) = std::pair(cost, i);
    }
    const int a = rim[(best + count - 1) % count].vertex, b = rim[best].vertex, c = rim[(best + 1) % count].vertex;
    if (surface.cliffs == Cliffs::kKept || surface.inside[a] + surface.inside[b] + surface.inside[c] > 0)
      triangles.push_back({a, b, c});
    rim.erase(rim.begin() + static_cast<std::ptrdiff_t>(best));
  }
}

void link(const std::vector<std::array<int, 3>>& triangles, CentreSurface& surface) {
  std::vector<int>& first = surface.first_spoke;
  const auto has_spokes = [&](int vertex) { return surface.inside[vertex] || surface.cliffs == Cliffs::kKept; };
  first.assign(surface.vertices.size() + 1, 0);
  for (const auto& triangle : triangles) {
    for (const int corner : triangle) first[corner] += has_spokes(corner) ? 1 : 0;
  }
  std::partial_sum(first.begin(), first.end(), first.begin());
  surface.spokes.resize(first.back());
  for (const auto& triangle : triangles) {
    for (int i = 0; i < 3; ++i) {
      if (has_spokes(triangle[i]))
        surface.spokes[--first[triangle[i]]] = {triangle[(i + 1) % 3], triangle[(i + 2) % 3]};
    }
  }
}

Box region_bounds(const Task& task) {
  Box box;
  for (std::size_t i = 0; i < task.part.mesh.triangles.size(); ++i) {
    if (!task.region.has_face(task.part.face_of(static_cast<int>(i)))) continue;
    for (const Vec3& corner : task.part.mesh.corners(i)) box.add(corner);
  }
  return box.empty() ? Box{{}, {}} : box;
}

/// Fills in the vertices: the lattice's, then those on its edges. Returns where each edge's begin.
std::vector<int> drop_vertices(const Task& task, const Lattice& lattice, CentreSurface& surface, Progress& progress) {
  const Dropper dropper(task, lattice.spacing);
  const std::size_t count = static_cast<std::size_t>(lattice.columns) * lattice.rows;
  std::vector<double> heights(count);
  surface.vertices.resize(count);
  surface.inside.resize(count);
  for_chunks(count, 1024, progress, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      const Drop drop = dropper.at(lattice.point(static_cast<int>(i)));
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
    dropper.divide(drop_of(vertex), drop_of(lattice.neighbour(vertex, static_cast<int>(edge % 3))), drops);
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

void require_workable_size(const Box& bounds, const Cutter& cutter, const Finish& finish) {
  const double radius = cutter.radius, step = finish.step(std::max(cutter.corner(), radius / 8));
  const Vec3 size = bounds.size();
  // Walls take drops as floors do, so the four sides of the box count too.
  const double area = (size.x + 2 * radius) * (size.y + 2 * radius) + (size.x + size.y) * size.z;
  const double drops = area / (square(spacing_for(radius, step)) * std::numbers::sqrt3 / 2);
  if (drops <= kMostDrops) return;
  throw InputError(fmt::format(
      "the job is too large: {:.6g} x {:.6g} x {:.6g} mm at a step of {:.2g} mm needs {:.0f} million cutter positions, "
      "and the limit is {:.0f} million; check the part's unit, raise the scallop or use a larger tool",
      size.x, size.y, size.z, step, drops / 1e6, kMostDrops / 1e6));
}

CentreSurface centre_surface(const Task& task, Cliffs cliffs, Progress& progress) {
  CentreSurface surface;
  surface.cliffs = cliffs;
  surface.spacing = spacing_for(task.radius(), task.step());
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
