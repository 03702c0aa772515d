// Conformal layers: a shell that follows the part's upper surface.
#pragma once

#include "additive/layer.hpp"
#include "additive/recipe.hpp"
#include "base/progress.hpp"
#include "geometry/mesh.hpp"

namespace cusp::additive {

struct ShellRoom {
  double floor = 0;      ///< the shell stays above this height
  double steepest = 0;   ///< the slope from the tip, in radians, under which the upright head is clear
  Polygons within = {};  ///< if there are any, the shell stays inside them in plan
};

/// One stack for each patch of the upper surface that is gentle enough and in the head's reach, lowest first. Beside
/// what is not, the shell thins out, so that the core leaves no wall for the head to strike. The shell is taken out of
/// the `core`.
std::vector<Stack> shell_stacks(const Mesh& mesh, const ShellRoom& room, const Recipe& recipe, std::vector<Slice>& core,
                                Progress& progress);

}  // namespace cusp::additive
