#pragma once

#include "operations/finishing/strategy.hpp"

namespace cusp {

/// Scallop passes on whatever `passes` and the pencil passes leave wider than a step.
Pattern filling(const PassSurface& ground, std::vector<Stations> passes, const StrategySettings& settings,
                Progress& progress);

}  // namespace cusp
