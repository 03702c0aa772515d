// Divides a part among the shapes of layer.
#pragma once

#include <string>

#include "additive/heights.hpp"
#include "additive/slicing.hpp"
#include "machine/printer.hpp"

namespace cusp::additive {

struct Stacks {
  Stack core;                 ///< planar; empty if a mandrel takes its place
  std::vector<Stack> shells;  ///< lowest first
  Stack cylinders, spheres;
  Growth growth;  ///< of the cylinders
  std::optional<AdaptiveLayers> adaptive;
  std::optional<double> overlap;  ///< a height at which bodies overlap
  std::vector<std::string> warnings;
};

/// `solid` is the part, closed, with its bottom at Z0. Cylinders and spheres grow about the upright line through
/// `axis`. Throws InputError if a shape that was asked for would get nothing.
Stacks stacks_of(const Part& part, const Mesh& solid, const Vec3& axis, const Printer& printer, const Recipe& recipe,
                 Progress& progress);

}  // namespace cusp::additive
