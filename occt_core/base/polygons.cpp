#include "base/polygons.hpp"

#include <polyclipping/clipper.hpp>

namespace cusp {
namespace {

constexpr double kScale = 1e5;  // whole numbers to a millimetre

ClipperLib::Paths paths_of(const Polygons& area, const Vec3& origin = {}) {
  ClipperLib::Paths paths(area.size());
  for (std::size_t i = 0; i < area.size(); ++i) {
    paths[i].reserve(area[i].size());
    for (const Vec3& point : area[i])
      paths[i].emplace_back(std::llround((point.x - origin.x) * kScale), std::llround((point.y - origin.y) * kScale));
  }
  return paths;
}

Polyline line_of(const ClipperLib::Path& path, const Vec3& origin = {}) {
  Polyline line;
  line.reserve(path.size() + 1);
  for (const ClipperLib::IntPoint& point : path)
    line.push_back(origin + Vec3{static_cast<double>(point.X), static_cast<double>(point.Y), 0} / kScale);
  return line;
}

Polygons polygons_of(const ClipperLib::Paths& paths, const Vec3& origin = {}) {
  Polygons area;
  for (const ClipperLib::Path& path : paths) {
    if (path.size() < 3) continue;
    Polyline& loop = area.emplace_back(line_of(path, origin));
    loop.push_back(loop.front());
  }
  return area;
}

Polygons combined(ClipperLib::ClipType type, const Polygons& a, const Polygons& b) {
  ClipperLib::Clipper engine;
  engine.AddPaths(paths_of(a), ClipperLib::ptSubject, true);
  engine.AddPaths(paths_of(b), ClipperLib::ptClip, true);
  ClipperLib::Paths paths;
  engine.Execute(type, paths, ClipperLib::pftPositive);
  return polygons_of(paths);
}

}  // namespace

Polygons offset(const Polygons& area, double distance, double error) {
  if (area.empty()) return {};
  const Vec3 origin = area.front().front();
  ClipperLib::ClipperOffset engine(2, error * kScale);
  engine.AddPaths(paths_of(area, origin), ClipperLib::jtRound, ClipperLib::etClosedPolygon);
  ClipperLib::Paths paths;
  engine.Execute(paths, distance * kScale);
  return polygons_of(paths, origin);
}

Polygons mitred(const Polygons& area, double distance) {
  if (area.empty()) return {};
  ClipperLib::ClipperOffset engine(3);
  engine.AddPaths(paths_of(area), ClipperLib::jtMiter, ClipperLib::etClosedPolygon);
  ClipperLib::Paths paths;
  engine.Execute(paths, distance * kScale);
  // Rounding leaves tiny sides at some corners, whose directions would throw the next offset.
  ClipperLib::CleanPolygons(paths, 5e-4 * kScale);
  return polygons_of(paths);
}

Polygons without_slivers(const Polygons& area, double width) { return mitred(mitred(area, -width / 2), width / 2); }

Polygons united(const Polygons& a, const Polygons& b) { return combined(ClipperLib::ctUnion, a, b); }

Polygons intersection(const Polygons& a, const Polygons& b) {
  return a.empty() || b.empty() ? Polygons{} : combined(ClipperLib::ctIntersection, a, b);
}

Polygons difference(const Polygons& a, const Polygons& b) {
  return a.empty() ? a : combined(ClipperLib::ctDifference, a, b);
}

std::vector<Polygons> islands_of(const Polygons& area) {
  ClipperLib::Clipper engine;
  engine.AddPaths(paths_of(area), ClipperLib::ptSubject, true);
  ClipperLib::PolyTree tree;
  engine.Execute(ClipperLib::ctUnion, tree, ClipperLib::pftPositive);
  std::vector<Polygons> islands;
  for (const ClipperLib::PolyNode* node = tree.GetFirst(); node != nullptr; node = node->GetNext()) {
    if (node->IsHole()) continue;
    ClipperLib::Paths paths{node->Contour};
    for (const ClipperLib::PolyNode* hole : node->Childs) paths.push_back(hole->Contour);
    islands.push_back(polygons_of(paths));
  }
  return islands;
}

std::vector<Polyline> pieces_within(const std::vector<Polyline>& lines, const Polygons& area) {
  ClipperLib::Clipper engine;
  engine.AddPaths(paths_of(lines), ClipperLib::ptSubject, false);
  engine.AddPaths(paths_of(area), ClipperLib::ptClip, true);
  ClipperLib::PolyTree tree;
  engine.Execute(ClipperLib::ctIntersection, tree, ClipperLib::pftPositive);
  std::vector<Polyline> pieces;
  for (const ClipperLib::PolyNode* node : tree.Childs) pieces.push_back(line_of(node->Contour));
  return pieces;
}

double area_of(const Polyline& loop) {
  double twice = 0;
  for (std::size_t i = 2; i < loop.size(); ++i) twice += cross(loop[i - 1] - loop[0], loop[i] - loop[0]).z;
  return twice / 2;
}

double area_of(const Polygons& area) {
  double sum = 0;
  for (const Polyline& loop : area) sum += area_of(loop);
  return sum;
}

Box bounds_of(const Polygons& area) {
  Box box;
  for (const Polyline& loop : area) {
    for (const Vec3& point : loop) box.add(point);
  }
  return box;
}

Polyline rectangle(const Box& box) {
  const Vec3 low{box.low.x, box.low.y, 0};
  return {low, {box.high.x, low.y, 0}, {box.high.x, box.high.y, 0}, {low.x, box.high.y, 0}, low};
}

Polyline circle(double radius, double error) {
  const int sides = std::max(8, pieces_of(2 * kPi, std::sqrt(8 * error / radius)));
  Polyline loop;
  for (int i = 0; i <= sides; ++i) loop.push_back(turned({radius, 0, 0}, kUp, 2 * kPi * (i % sides) / sides));
  return loop;
}

Polyline convex_hull(const Polygons& area) {
  Polyline points, hull;
  for (const Polyline& loop : area) points.insert(points.end(), loop.begin(), loop.end());
  std::sort(points.begin(), points.end(),
            [](const Vec3& a, const Vec3& b) { return std::pair(a.x, a.y) < std::pair(b.x, b.y); });
  for (int half = 0; half < 2 && !points.empty(); ++half) {
    if (half == 1) hull.pop_back();
    const std::size_t kept = hull.size();
    for (const Vec3& point : points) {
      while (hull.size() >= kept + 2 && cross(hull.back() - hull[hull.size() - 2], point - hull.back()).z <= 0)
        hull.pop_back();
      hull.push_back(point);
    }
    std::reverse(points.begin(), points.end());
  }
  return hull;
}

Polyline thinned(const Polyline& line, double error) {
  if (line.size() < 3) return line;
  Polyline kept{line.front()};
  std::vector<std::size_t> ends{line.size() - 1};
  for (std::size_t from = 0; !ends.empty();) {
    std::size_t furthest = from;
    double most = error;
    for (std::size_t i = from + 1; i < ends.back(); ++i) {
      const double off = distance_to_segment(line[i], line[from], line[ends.back()]);
      if (off > most) furthest = i, most = off;
    }
    if (furthest != from) {
      ends.push_back(furthest);
    } else {
      kept.push_back(line[from = ends.back()]);
      ends.pop_back();
    }
  }
  return kept;
}

}  // namespace cusp
