// Curves that steer an operation: a part's edges, and boundaries in plan.
#pragma once

#include <filesystem>
#include <vector>

#include "base/polyline.hpp"
#include "geometry/part.hpp"

namespace cusp {

/// Edges are numbered from 1, in the order in which FreeCAD names them. Throws InputError.
std::vector<Polyline> part_edges(const Part& part, const std::vector<int>& numbers);

/// Closed outlines at Z0. Those of a BREP or STEP sketch are placed as given. In text, each row is a corner, X Y, in
/// the program's coordinates, and a row that repeats an outline's first closes it. Throws InputError.
std::vector<Polyline> read_outlines(const std::filesystem::path& file, const Placement& placement);

}  // namespace cusp
