#include "geometry/model.hpp"

#include <fmt/core.h>

#include "base/errors.hpp"
#include "base/files.hpp"
#include "base/text.hpp"
#include "geometry/cad_mesher.hpp"
#include "geometry/cad_reader.hpp"
#include "geometry/cad_shape.hpp"
#include "geometry/height_mesh.hpp"
#include "geometry/package_reader.hpp"
#include "geometry/point_reader.hpp"
#include "geometry/sections.hpp"
#include "geometry/stl_reader.hpp"

namespace cusp {
namespace {

constexpr int kMostMegabytes = 2048;

Model cad_model(const std::shared_ptr<const CadShape>& shape, bool states_unit) {
  if (shape->face_count() == 0) throw InputError("it holds no surfaces");
  return {shape, {}, shape->bounds(), shape->face_count(), states_unit};
}

Model mesh_model(Mesh mesh, bool states_unit = false) {
  const Box bounds = mesh.bounds();
  return {nullptr, std::move(mesh), bounds, 0, states_unit};
}

Model parse_model(const std::string& extension, std::string bytes, const ImageScale& image, bool sections) {
  if (extension == ".png") return mesh_model(parse_height_map(bytes, image), true);
  if (!image.size.empty() || image.depth) throw InputError("image-size and image-depth are only for a PNG height map");
  if (extension == ".stl") return mesh_model(parse_stl(std::move(bytes)));
  if (extension == ".3mf") return mesh_model(parse_3mf(bytes), true);
  const std::string text = decode_text(std::move(bytes));
  if (extension == ".step" || extension == ".stp") return cad_model(parse_step(text), true);
  if (extension == ".iges" || extension == ".igs") return cad_model(parse_iges(text), true);
  if (extension == ".brep" || extension == ".brp") return cad_model(parse_brep(text), false);
  for (const char* points : {".xyz", ".txt", ".csv", ".tsv", ".asc", ".pts"}) {
    if (extension != points) continue;
    if (!sections) return mesh_model(cloud_mesh(parse_points(text)));
    Loft loft = loft_sections(parse_points(text));
    Model model = mesh_model(std::move(loft.mesh));
    model.normals = std::move(loft.normals);
    return model;
  }
  throw InputError(
      "a part's name must end in .step, .stp, .iges, .igs, .brep, .brp, .stl or .3mf; for points, in .xyz, .txt, .csv, "
      ".tsv, "
      ".asc or .pts; or for a height map, in .png");
}

}  // namespace

Model read_model(const std::filesystem::path& path, const ImageScale& image, bool sections) {
  std::string bytes = read_file(path, kMostMegabytes);
  try {
    return parse_model(lower_case(path.extension().string()), std::move(bytes), image, sections);
  } catch (const InputError& error) {
    throw InputError(fmt::format("cannot read {}: {}", path.string(), error.what()));
  }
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
