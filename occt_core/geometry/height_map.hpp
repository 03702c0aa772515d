#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "geometry/mesh.hpp"

namespace cusp {

/// What a picture does not say of itself.
struct ImageScale {
  std::vector<double> size;     ///< along X, and along Y unless pixels are square
  std::optional<double> depth;  ///< between white and black
  bool black_is_high = false;
};

/// The surface through the pixels of a greyscale PNG, with its lower left pixel at X0 Y0 and its top level at Z0.
/// Throws InputError.
Mesh parse_height_map(std::string_view bytes, const ImageScale& scale);

}  // namespace cusp
