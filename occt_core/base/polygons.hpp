// Areas in a level plane. This is the only file that knows which library works on them.
#pragma once

#include <vector>

#include "base/polyline.hpp"

namespace cusp {

/// Closed lines with the area on their left: anticlockwise round it, and clockwise round its holes.
using Polygons = std::vector<Polyline>;

/// The area grown by `distance`, or shrunk if that is negative. Round corners are followed to within `error`.
/// The result lies at the height of the first point.
Polygons offset(const Polygons& area, double distance, double error);

/// The line with only those points that keep it within `error` of where it was.
Polyline thinned(const Polyline& line, double error);

}  // namespace cusp
