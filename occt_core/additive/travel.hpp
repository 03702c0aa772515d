// The order of a layer's strands, and the ways between them.
#pragma once

#include "additive/layer.hpp"
#include "additive/recipe.hpp"

namespace cusp::additive {

/// Island by island and rank by rank, always on to the nearest, with each loop begun at its seam. `layer` seeds random
/// seams.
Strands in_order(Strands strands, Vec3 from, double period, Seam seam, unsigned layer);

/// Gives each strand its approach. That stays inside the walls if it can; if not, or if it is long, it retracts.
void add_approaches(Strands& strands, Vec3 from, const Slice& slice, double width);

}  // namespace cusp::additive
