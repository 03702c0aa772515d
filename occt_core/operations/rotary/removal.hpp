#pragma once

#include "operations/multiaxis/context.hpp"
#include "operations/rotary/radial_field.hpp"
#include "stock/steady.hpp"

namespace cusp {

/// Cuts passes from the bar in turn. If it `trims`, only their stretches that remove something come back. With
/// `limits`, they get the feeds that level the rate of removal, and what each stretch removes is added to `bites`.
std::vector<Postures> cut_from(RadialField& bar, const MultiaxisContext& context, std::vector<Postures> passes,
                               bool trims, const Steadying* limits, std::vector<Bite>& bites, Progress& progress);

}  // namespace cusp
