#pragma once

#include <vector>

#include "operations/finishing/centre_surface.hpp"

namespace cusp {

struct Creases {
  std::vector<Pass> passes;   ///< the pencil passes; a station's normal halves the angle between the two contacts
  std::vector<int> vertices;  ///< of the surface, on either side of them
};

/// The curves along which a corner of this radius touches in two places more than about a `step` apart.
Creases find_creases(const CentreSurface& surface, double radius, double step);

}  // namespace cusp
