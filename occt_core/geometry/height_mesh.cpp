#include "geometry/height_mesh.hpp"

#include <boost/polygon/voronoi.hpp>
#include <tuple>

#include "base/errors.hpp"

namespace cusp {
namespace {

using Diagram = boost::polygon::voronoi_diagram<double>;

/// The length of each row, if sorted points form a full grid, and otherwise zero.
std::size_t grid_columns(const std::vector<Vec3>& points) {
  std::size_t columns = 1;
  while (columns < points.size() && points[columns].y == points[0].y) ++columns;
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (points[i].x != points[i % columns].x || points[i].y != points[i - i % columns].y) return 0;
  }
  return points.size() % columns == 0 ? columns : 0;
}

/// The library's predicates are exact on whole numbers, so the plan is scaled to a billion units.
void build_diagram(const Mesh& mesh, Diagram& diagram) {
  const Box box = mesh.bounds();
  const double scale = 1e9 / std::max({box.size().x, box.size().y, 1e-100});
  boost::polygon::default_voronoi_builder builder;
  for (const Vec3& point : mesh.points) {
    const Vec3 scaled = scale * (point - box.low);
    builder.insert_point(static_cast<int>(std::lround(scaled.x)), static_cast<int>(std::lround(scaled.y)));
  }
  builder.construct(&diagram);
}

/// Each Voronoi vertex is a Delaunay face. Along a nearly straight border, long slivers join far points and would stand
/// as fins above the true edge. This marks them, from the outside in.
void mark_slivers(const Mesh& mesh, const Diagram& diagram) {
  constexpr double kLong = 2.5, kBluntest = 135 * kDegree;
  const auto plan = [&](const Diagram::edge_type* edge) {
    return across(mesh.points[edge->cell()->source_index()], kUp);
  };
  std::vector<double> lengths;
  std::vector<const Diagram::edge_type*> border;
  for (const Diagram::edge_type& edge : diagram.edges()) {
    lengths.push_back(distance(plan(&edge), plan(edge.twin())));
    if (edge.vertex0() != nullptr && edge.vertex1() == nullptr) border.push_back(&edge);
  }
  if (border.empty()) return;
  const auto median = lengths.begin() + std::ssize(lengths) / 2;
  std::nth_element(lengths.begin(), median, lengths.end());
  while (!border.empty()) {
    const Diagram::edge_type *base = border.back(), *second = base->rot_next(), *third = second->rot_next();
    border.pop_back();
    if (base->vertex0() == nullptr || base->vertex0()->color() != 0 || third->rot_next() != base) continue;
    const Vec3 a = plan(base), b = plan(base->twin());
    const Vec3 apex = plan(second) == a || plan(second) == b ? plan(third) : plan(second);
    if (distance(a, b) < kLong * *median || dot(unit(a - apex), unit(b - apex)) > std::cos(kBluntest)) continue;
    base->vertex0()->color(1);
    border.insert(border.end(), {second->twin(), third->twin()});
  }
}

void add_delaunay_triangles(Mesh& mesh) {
  Diagram diagram;
  build_diagram(mesh, diagram);
  mark_slivers(mesh, diagram);
  const auto point = [](const Diagram::edge_type* edge) { return static_cast<int>(edge->cell()->source_index()); };
  for (const Diagram::vertex_type& face : diagram.vertices()) {
    const Diagram::edge_type* first = face.incident_edge();
    for (auto* edge = first->rot_next(); face.color() == 0 && edge->rot_next() != first; edge = edge->rot_next()) {
      mesh.triangles.push_back({point(first), point(edge), point(edge->rot_next())});
    }
  }
}

}  // namespace

Mesh grid_mesh(std::vector<Vec3> points, std::size_t columns) {
  Mesh mesh{std::move(points), {}};
  mesh.triangles.reserve(2 * mesh.points.size());
  const int width = static_cast<int>(columns);
  for (int a = 0; a + width < std::ssize(mesh.points); ++a) {
    if (a % width == width - 1) continue;
    const int b = a + 1, c = b + width, d = a + width;
    // The more level diagonal follows a ridge or a slanting edge, where the other would notch it.
    const auto rise = [&](int from, int to) { return std::abs(mesh.points[from].z - mesh.points[to].z); };
    if (rise(a, c) <= rise(b, d)) {
      mesh.triangles.insert(mesh.triangles.end(), {{a, b, c}, {a, c, d}});
    } else {
      mesh.triangles.insert(mesh.triangles.end(), {{a, b, d}, {b, c, d}});
    }
  }
  return mesh;
}

Mesh cloud_mesh(std::vector<Vec3> points) {
  std::sort(points.begin(), points.end(),
            [](const Vec3& a, const Vec3& b) { return std::tie(a.y, a.x, b.z) < std::tie(b.y, b.x, a.z); });
  const auto is_under = [](const Vec3& a, const Vec3& b) { return a.x == b.x && a.y == b.y; };
  points.erase(std::unique(points.begin(), points.end(), is_under), points.end());
  const std::size_t columns = grid_columns(points);
  Mesh mesh = columns > 0 ? grid_mesh(std::move(points), columns) : Mesh{std::move(points), {}};
  if (columns == 0) add_delaunay_triangles(mesh);
  double area = 0;
  for (std::size_t i = 0; i < mesh.triangles.size(); ++i) area += std::abs(area_normal(mesh.corners(i)).z);
  const Vec3 size = mesh.bounds().size();
  if (!(area > 1e-7 * (square(size.x) + square(size.y)))) {
    throw InputError("seen from above, its points lie on one line; a surface needs points that are spread in x and y");
  }
  return mesh;
}

}  // namespace cusp
