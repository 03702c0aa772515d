#pragma once

#include <string_view>
#include <vector>

#include "base/vec3.hpp"

namespace cusp {

/// The points of a decoded text with x, y and z on each row, or only x and y if `axes` is 2. Throws InputError, naming
/// the line, where a row cannot be read or could be read in two ways.
std::vector<Vec3> parse_points(std::string_view text, int axes = 3);

}  // namespace cusp
