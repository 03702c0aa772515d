#pragma once

#include "additive/layer.hpp"

namespace cusp::additive {

/// Single beads of varying width along the middle of an area that is at most two beads wide. They hold its volume,
/// except that none is narrower than `narrowest`, and what is under 0.1 mm gets none.
void add_ribbons(const Polygons& area, Feature feature, double width, double narrowest, Strands& strands);

}  // namespace cusp::additive
