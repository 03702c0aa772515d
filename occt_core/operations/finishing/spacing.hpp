#pragma once

#include <optional>
#include <vector>

#include "operations/finishing/levels.hpp"
#include "operations/finishing/strategy.hpp"

namespace cusp {

/// A piece of a pass, and the step to the next at which it would leave one scallop.
struct Allowance {
  double length, step;
};

struct StepChoice {
  double step = 0;
  double cost = 0;  ///< the length of all passes for each unit of the field
};

/// Of a short pass's links and run-outs, as a share of a pass.
inline constexpr double kEndCost = 0.3;

/// The step that makes the least length, when each piece that cannot take it gets passes in between.
StepChoice cheapest_step(std::vector<Allowance> pieces, double end_cost = kEndCost);

/// Joined passes on levels of a field. Each step is chosen by measuring the cusp, short passes go between where a
/// little of the surface needs a finer step, and scallop passes cut what is still left. Or else every step is `fixed`,
/// and the last is as much of one as remains.
Pattern passes_on_levels(const PassSurface& ground, const Field& field, std::optional<double> fixed,
                         const StrategySettings& settings, Progress& progress);

}  // namespace cusp
