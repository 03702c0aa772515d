#include "geometry/model.hpp"

#include <fmt/core.h>

#include "base/errors.hpp"
#include "base/files.hpp"
#include "base/text.hpp"
#include "geometry/cad_mesher.hpp"
#include "geometry/cad_reader.hpp"
#include "geometry/cad_shape.hpp"
#include "geometry/formats.hpp"
#include "geometry/height_mesh.hpp"
#include "geometry/package_reader.hpp"
#include "geometry/point_reader.hpp"
#include "geometry/sections.hpp"
#include "geometry/stl_reader.hpp"

namespace cusp {
namespace {

constexpr int kMostMegabytes = 2048;
constexpr double kLargestCoordinate = 1e12;

Model cad_model(const std::shared_ptr<const CadShape>& shape, bool states_unit) {
  if (shape->face_count() == 0) throw InputError("it holds no surfaces");
  return {shape, {}, shape->bounds(), shape->face_count(), states_unit};
}

Model mesh_model(Mesh mesh, bool states_unit = false) {
  const Box bounds = mesh.bounds();
  return {nullptr, std::move(mesh), bounds, 0, states_unit};
}

Model parse_model(Format format, std::string bytes, const ImageScale& image, bool sections) {
  if (format == Format::kPng) return mesh_model(parse_height_map(bytes, image), true);
  if (!image.size.empty() || image.depth) throw InputError("image-size and image-depth are only for a PNG height map");
  if (format == Format::kStl) return mesh_model(parse_stl(std::move(bytes)));
  if (format == Format::k3mf) return mesh_model(parse_3mf(bytes), true);
  const std::string text = decode_text(std::move(bytes));
  if (format == Format::kStep) return cad_model(parse_step(text), true);
  if (format == Format::kIges) return cad_model(parse_iges(text), true);
  if (format == Format::kBrep) return cad_model(parse_brep(text), false);
  if (!sections) return mesh_model(cloud_mesh(parse_points(text)));
  Loft loft = loft_sections(parse_points(text));
  Model model = mesh_model(std::move(loft.mesh));
  model.normals = std::move(loft.normals);
  return model;
}

}  // namespace

Model read_model(const std::filesystem::path& path, const ImageScale& image, bool sections) {
  const auto refusal = [&](std::string_view why) {
    return InputError(fmt::format("cannot read {}: {}", path.string(), why));
  };
  const Format format = format_of(path);
  if (format == Format::kUnknown) {
    throw refusal(
        "a part's name must end in .step, .stp, .iges, .igs, .brep, .brp, .stl or .3mf; for points, in .xyz, .txt, "
        ".csv, .tsv, .asc or .pts; or for a height map, in .png");
  }
  std::string bytes = read_file(path, kMostMegabytes);
  Model model;
  try {
    model = parse_model(format, std::move(bytes), image, sections);
  } catch (const InputError& error) {
    throw refusal(error.what());
  }
  if (!(norm(model.bounds.low) < kLargestCoordinate && norm(model.bounds.high) < kLargestCoordinate))
    throw refusal(fmt::format("it reaches beyond the limit of {:g} from its origin", kLargestCoordinate));
  return model;
}

Part place(const Model& model, const Placement& placement, double mesh_error, Progress& progress) {
  if (model.shape) return mesh_shape(model.shape, placement, mesh_error, progress);
  Mesh mesh = model.mesh;
  for (Vec3& point : mesh.points) point = placement.point(point);
  Part part = mesh_part(std::move(mesh));
  for (const Vec3& normal : model.normals) part.normals.push_back(placement.direction(normal));
  return part;
}

}  // namespace cusp
