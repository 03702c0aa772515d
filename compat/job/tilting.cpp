#include "compat/job/tilting.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/errors.hpp"
#include "base/text.hpp"
#include "verify/swivel_check.hpp"

namespace cusp {

Spot require_swivels_safe(const Part& part, const PosedTool& tool, const Toolpath& as_run, double tolerance,
                          Progress& progress) {
  progress.begin("checking for gouges");
  const auto [gouges, collisions] = faults_of(part, tool, as_run, tolerance, progress);
  if (!collisions.empty())
    throw UnsafeError("the holder or a fixture would be hit, with the tip at " +
                      position_text(collisions.front().point));
  const auto deepest = std::ranges::max_element(gouges, {}, &Gouge::depth);
  if (deepest == gouges.end() || deepest->depth <= 0) return {};
  if (deepest->depth > tolerance) {
    throw UnsafeError(
        fmt::format("the tool would cut {:.4f} mm into the part at {}", deepest->depth, position_text(deepest->point)));
  }
  return {deepest->point, {}, -deepest->depth};
}

}  // namespace cusp
