#pragma once

#include "additive/layer.hpp"
#include "additive/recipe.hpp"
#include "base/progress.hpp"

namespace cusp::additive {

/// For each slice, what lies further than the skins' thickness from any surface above or below. The rest is skin. A
/// shell is all skin, and solid infill has one only where that shows or has a pattern of its own.
std::vector<Polygons> buried_areas(const Stack& stack, const Recipe& recipe, Progress& progress);

}  // namespace cusp::additive
