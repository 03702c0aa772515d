#pragma once

#include <filesystem>
#include <memory>

#include "base/progress.hpp"
#include "geometry/height_map.hpp"
#include "geometry/part.hpp"

namespace cusp {

/// A part as its file gives it, before it is placed and meshed: either `shape` or `mesh`.
struct Model {
  std::shared_ptr<const CadShape> shape;
  Mesh mesh;
  Box bounds;  ///< may be loose around curved faces
  int face_count = 0;
  bool states_unit = false;        ///< if so, it has been converted to millimetres
  std::vector<Vec3> normals = {};  ///< of the points of a mesh that stands for a smooth surface
};

/// Reads STEP, IGES, BREP, STL, points in text or a PNG height map, by the file's extension. Only the last has a use
/// for `image`. Points are a grid or a cloud, unless they are `sections`. Throws InputError.
Model read_model(const std::filesystem::path& path, const ImageScale& image = {}, bool sections = false);

/// The model in the program's coordinates, with its surfaces meshed to within `mesh_error`.
Part place(const Model& model, const Placement& placement, double mesh_error, Progress& progress);

}  // namespace cusp
