#include "report/picture.hpp"

#include "report/canvas.hpp"

namespace cusp {
namespace {

void draw(const Toolpath& toolpath, Canvas& canvas) {
  for (std::size_t i = 0; i < toolpath.moves.size(); ++i) {
    const Motion motion = toolpath.moves[i].motion;
    const Vec3 colour = motion == Motion::kCut ? Vec3{0.05, 0.25, 0.65}
                                               : (motion == Motion::kRapid ? Vec3{1, 0.5, 0} : Vec3{0, 0.65, 0.25});
    Polyline line{toolpath.before(i)};
    Span(toolpath, i).flatten(0.01, line);
    for (std::size_t k = 1; k < line.size(); ++k) canvas.stroke(line[k - 1], line[k], colour);
  }
}

}  // namespace

std::string picture_png(const Result& result) {
  const std::array meshes{&result.workpiece.part.mesh, &result.workpiece.fixtures};
  Polyline subject;
  for (const Mesh* mesh : meshes) subject.insert(subject.end(), mesh->points.begin(), mesh->points.end());
  for (const OperationResult& done : result.operations) {
    for (const Toolpath& toolpath : done.toolpaths) {
      for (const Move& move : toolpath.moves) subject.push_back(toolpath.frame.outward(move.to));
    }
  }
  Canvas canvas(subject);
  for (const Mesh* mesh : meshes) {
    for (std::size_t i = 0; i < mesh->triangles.size(); ++i) canvas.fill(mesh->corners(i));
  }
  for (const OperationResult& done : result.operations) {
    const auto mark = [&](const std::vector<Spot>& spots, const Vec3& colour) {
      for (const Spot& spot : spots) {
        if (spot.left > done.summary.finish.held_limit()) canvas.stroke(spot.point, spot.point, colour);
      }
    };
    mark(done.survey.unreachable, {0.95, 0.8, 0.1});
    mark(done.survey.guarded, {0.95, 0.8, 0.1});
    for (const Toolpath& toolpath : done.toolpaths) draw(in_part_frame(toolpath, 0.01), canvas);
    mark(done.survey.shortfalls, {0.9, 0, 0});
  }
  for (const auto& [point, normal] : result.faces.missed) {
    const Frame frame = frame_along(normal);
    for (const Vec3& arm : {frame.x, frame.y})
      canvas.stroke(point - result.faces.spacing / 2 * arm, point + result.faces.spacing / 2 * arm, {0.85, 0.1, 0.45});
  }
  return canvas.png();
}

}  // namespace cusp
