// The one layer planner, for flat and curved layers alike.
#pragma once

#include "additive/overhangs.hpp"

namespace cusp::additive {

/// The walls, thin features, bridges, skins, infill and supports of one slice, not yet in order. What is
/// `buried` needs no skin.
Strands plan_layer(const Stack& stack, std::size_t index, const Footing& footing, const Polygons& buried,
                   const Recipe& recipe);

}  // namespace cusp::additive
