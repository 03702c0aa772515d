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

// The rest lie at Z0, within 10 m of the origin. Their area is wherever the winding number is positive.

/// As `offset`, but corners stay sharp, so that no points are added.
Polygons mitred(const Polygons& area, double distance);
/// What is left without the parts that are narrower than `width`.
Polygons without_slivers(const Polygons& area, double width);

Polygons united(const Polygons& a, const Polygons& b = {});
Polygons intersection(const Polygons& a, const Polygons& b);
Polygons difference(const Polygons& a, const Polygons& b);

/// Each outline, followed by its holes.
std::vector<Polygons> islands_of(const Polygons& area);

/// The pieces of open lines that lie in the area, in any order and direction.
std::vector<Polyline> pieces_within(const std::vector<Polyline>& lines, const Polygons& area);

/// Negative for a hole.
double area_of(const Polyline& loop);
double area_of(const Polygons& area);
Box bounds_of(const Polygons& area);

Polyline rectangle(const Box& box);
/// About the origin, and within `error` inside the true one.
Polyline circle(double radius, double error);
Polyline convex_hull(const Polygons& area);

/// The line with only those points that keep it within `error` of where it was.
Polyline thinned(const Polyline& line, double error);

}  // namespace cusp
