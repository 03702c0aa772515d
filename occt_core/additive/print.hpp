// From a closed part to its printed layers.
#pragma once

#include <string>

#include "additive/heights.hpp"
#include "additive/printed.hpp"
#include "base/progress.hpp"
#include "machine/printer.hpp"

namespace cusp::additive {

/// Overhangs that nothing holds up.
struct Unsupported {
  double area = 0;
  std::vector<std::pair<double, Vec3>> places;  ///< the largest few, each with its area
};

struct Print {
  std::vector<PrintedLayer> layers;  ///< each starts where the one before ends, and the first above the bed
  double lift = 0;                   ///< from the bed to the part's bottom
  double mandrel_top = 0;            ///< above the bed; 0 without one
  std::optional<AdaptiveLayers> adaptive;
  Unsupported unsupported;
  double most_lean = 0;  ///< degrees
  std::vector<std::string> warnings;
};

/// The part lies where it is to be printed, with its bottom at Z0, and `solid` is its mesh, closed. Cylinders and
/// spheres grow about the upright line through `axis`. Throws InputError, and UnsafeError for what does not fit or
/// would collide.
Print plan_print(const Part& part, const Mesh& solid, const Vec3& axis, const Printer& printer, const Recipe& recipe,
                 Progress& progress);

}  // namespace cusp::additive
