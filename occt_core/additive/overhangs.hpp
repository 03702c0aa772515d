// What each layer has under it: the layer before, a gap that can be bridged, supports, or nothing.
#pragma once

#include "additive/layer.hpp"
#include "additive/recipe.hpp"
#include "base/progress.hpp"

namespace cusp::additive {

struct Bridge {
  Polygons area;  ///< with its anchors
  double angle = 0;
};

struct Footing {
  std::vector<Bridge> bridges;  ///< over each wide gap, in the direction that spans the most of it
  Polygons loose;               ///< overhangs that are not spanned
  Polygons support, roof;       ///< for layers above; the roof is just under them, and denser
};

/// One for each slice.
std::vector<Footing> footings_of(const Stack& stack, const Recipe& recipe, Progress& progress);

}  // namespace cusp::additive
