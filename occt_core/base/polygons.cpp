#include "base/polygons.hpp"

#include <polyclipping/clipper.hpp>

namespace cusp {
namespace {

constexpr double kScale = 1e5;  // whole numbers to a millimetre

}  // namespace

Polygons offset(const Polygons& area, double distance, double error) {
  if (area.empty()) return {};
  const Vec3 origin = area.front().front();
  ClipperLib::ClipperOffset engine(2, error * kScale);
  for (const Polyline& loop : area) {
    ClipperLib::Path path;
    for (const Vec3& point : loop)
      path.emplace_back(std::llround((point.x - origin.x) * kScale), std::llround((point.y - origin.y) * kScale));
    engine.AddPath(path, ClipperLib::jtRound, ClipperLib::etClosedPolygon);
  }
  ClipperLib::Paths paths;
  engine.Execute(paths, distance * kScale);
  Polygons result;
  for (const ClipperLib::Path& path : paths) {
    if (path.size() < 3) continue;
    Polyline& loop = result.emplace_back();
    for (const ClipperLib::IntPoint& point : path)
      loop.push_back(origin + Vec3{static_cast<double>(point.X), static_cast<double>(point.Y), 0} / kScale);
    loop.push_back(loop.front());
  }
  return result;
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
