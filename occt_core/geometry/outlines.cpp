#include "geometry/outlines.hpp"

#include <fmt/core.h>

#include <BRepAdaptor_Curve.hxx>
#include <BRep_Tool.hxx>
#include <GCPnts_QuasiUniformDeflection.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>

#include "base/errors.hpp"
#include "base/files.hpp"
#include "base/point_grid.hpp"
#include "base/text.hpp"
#include "geometry/cad_reader.hpp"
#include "geometry/cad_shape.hpp"
#include "geometry/formats.hpp"
#include "geometry/point_reader.hpp"

namespace cusp {
namespace {

constexpr double kError = 0.001, kWidestGap = 0.01;
constexpr int kMostMegabytes = 64;

/// Empty for an edge without length, such as a sphere's pole.
Polyline line_of(const TopoDS_Shape& shape, const Placement& placement) {
  const TopoDS_Edge& edge = TopoDS::Edge(shape);
  Polyline line;
  if (BRep_Tool::Degenerated(edge) || !BRep_Tool::IsGeometric(edge)) return line;
  BRepAdaptor_Curve curve(edge);
  const GCPnts_QuasiUniformDeflection points(curve, kError / placement.scale);
  for (int i = 1; points.IsDone() && i <= points.NbPoints(); ++i) {
    line.push_back(placement.point({points.Value(i).X(), points.Value(i).Y(), points.Value(i).Z()}));
  }
  return line;
}

/// The edges, and a bridge over each hairline gap between their ends.
std::vector<Polyline> outlines_of(const CadShape& sketch, const Placement& placement) {
  std::vector<Polyline> lines;
  Polyline ends;
  for (TopExp_Explorer edges(sketch.shape(), TopAbs_EDGE); edges.More(); edges.Next()) {
    Polyline line = line_of(edges.Current(), placement);
    if (line.empty()) continue;
    for (Vec3& point : line) point.z = 0;
    ends.insert(ends.end(), {line.front(), line.back()});
    lines.push_back(std::move(line));
  }
  PointGrid loose(kWidestGap);
  std::vector<bool> joined(ends.size());
  for (std::size_t i = 0; i < ends.size(); ++i) {
    loose.for_each_near(ends[i], [&](int other, double) {
      if (joined[i] || joined[other]) return;
      joined[i] = joined[other] = true;
      lines.push_back({ends[i], ends[other]});
    });
    loose.add(ends[i], static_cast<int>(i));
  }
  const std::size_t open = std::find(joined.begin(), joined.end(), false) - joined.begin();
  if (open < ends.size())
    throw InputError(fmt::format("its outline is open at X{:.3f} Y{:.3f}", ends[open].x, ends[open].y));
  return lines;
}

std::vector<Polyline> outlines_of(const std::vector<Vec3>& corners) {
  std::vector<Polyline> lines;
  const auto is_closed = [&] { return lines.back().size() > 1 && lines.back().front() == lines.back().back(); };
  for (const Vec3& corner : corners) {
    if (lines.empty() || is_closed()) lines.emplace_back();
    if (lines.back().empty() || distance_xy(corner, lines.back().back()) > 0)
      lines.back().push_back({corner.x, corner.y, 0});
  }
  if (!lines.empty() && !is_closed()) lines.back().push_back(Vec3(lines.back().front()));
  for (const Polyline& line : lines) {
    if (line.size() < 4)
      throw InputError(fmt::format("the outline from X{:g} Y{:g} has fewer than three corners", line[0].x, line[0].y));
  }
  return lines;
}

}  // namespace

std::vector<Polyline> part_edges(const Part& part, const std::vector<int>& numbers) {
  std::vector<Polyline> lines;
  if (numbers.empty()) return lines;
  if (!part.shape) throw InputError("a mesh has no numbered edges; leave out start-edges, or use a STEP file");
  TopTools_IndexedMapOfShape edges;
  TopExp::MapShapes(part.shape->shape(), TopAbs_EDGE, edges);
  for (const int number : numbers) {
    if (number > edges.Extent())
      throw InputError(fmt::format("unknown edge {}: the part's edges are 1 to {}", number, edges.Extent()));
    if (lines.emplace_back(line_of(edges(number), part.placement)).empty())
      throw InputError(fmt::format("edge {} has no length", number));
  }
  return lines;
}

std::vector<Polyline> read_outlines(const std::filesystem::path& file, const Placement& placement) {
  const std::string text = decode_text(read_file(file, kMostMegabytes));
  try {
    const bool is_step = format_of(file) == Format::kStep, is_brep = format_of(file) == Format::kBrep;
    std::vector<Polyline> lines = is_step || is_brep
                                      ? outlines_of(*(is_step ? parse_step : parse_brep)(text), placement)
                                      : outlines_of(parse_points(text, 2));
    if (lines.empty()) throw InputError("it holds no outline");
    return lines;
  } catch (const InputError& error) {
    throw InputError(fmt::format("cannot use {} as a boundary: {}", file.string(), error.what()));
  }
}

}  // namespace cusp
