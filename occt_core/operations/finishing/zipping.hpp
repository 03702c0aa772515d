// Triangles between the vertices of a centre surface.
#pragma once

#include <array>
#include <vector>

#include "operations/finishing/centre_surface.hpp"

namespace cusp {

/// A vertex on the rim of a cell, with a bit for each of the cell's sides that it lies on.
struct RimPoint {
  int vertex, sides;
};

/// Cuts off the corner with the shortest base until nothing is left. Bases across a crease, a border or a cliff come
/// last, in that order.
void zip(const CentreSurface& surface, double radius, std::vector<RimPoint>& rim,
         std::vector<std::array<int, 3>>& triangles);

/// Fills in the spokes.
void link(const std::vector<std::array<int, 3>>& triangles, CentreSurface& surface);

}  // namespace cusp
