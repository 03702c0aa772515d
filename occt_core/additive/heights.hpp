// Where planar layers end. The part's bottom is at Z0, and heights are whole microns.
#pragma once

#include <vector>

#include "additive/recipe.hpp"
#include "geometry/part.hpp"

namespace cusp::additive {

/// The last is the one whose middle is still in the part.
std::vector<double> constant_tops(double height, const Layering& layering);

struct AdaptiveLayers {
  std::vector<double> tops;
  double cusp = 0;             ///< the deepest, after the first layer, of those that are not already the thinnest
  int thinnest = 0;            ///< how many are, and still leave more than was asked
  double constant_height = 0;  ///< the thickest that would hold the cusp as well
  int constant_count = 0;
  std::vector<double> missed;  ///< flat faces that are too near another for a layer to fit between
};

/// The fewest layers that hold the cusp, with one ending on every flat face. A layer of thickness t leaves t·cos φ on
/// a surface whose normal is φ from Z. If the part has true normals, a triangle counts with the flattest of its three.
AdaptiveLayers adaptive_layers(const Part& part, const Layering& layering);

}  // namespace cusp::additive
