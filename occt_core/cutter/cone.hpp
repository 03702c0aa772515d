// What a cone leaves on a surface. A ball meets a surface at a tangent, so the distance to it is the thickness of what
// is left. A cone meets it at an angle, and the distance to a steep flank is measured sideways, across the ridge.
#pragma once

#include "cutter/kernel.hpp"

namespace cusp {

/// The distance between passes that leave ridges of `height` on a level plane. A flat tip counts only for as much as it
/// adds on every slope.
double cone_step(const Core& cone, double height);

/// The thickness along the normal between a cone at `centre` and the nearest of some curves, up to `limit`. The curves
/// lie in a surface, and `normal` is that surface's. The answer is zero or less where the cone reaches them.
Hit thickness_under(const TriangleTree& curves, const Core& cone, const Vec3& centre, const Vec3& normal, double limit);

/// The same for one point, which is measured from the cone's tip. It is infinite if the cone is not over the point.
double thickness_under(const Vec3& point, const Core& cone, const Vec3& normal);

/// The most that this thickness grows for each mm along a plane with this normal.
double thickness_growth(const Core& cone, const Vec3& normal);

}  // namespace cusp
