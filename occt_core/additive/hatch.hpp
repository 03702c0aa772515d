// Parallel lines across an area.
#pragma once

#include "additive/layer.hpp"

namespace cusp::additive {

/// The lines lie where the dot product with this is a half more than a whole number, so its length is lines to a mm.
/// Round a cylinder, it is changed by the least that makes them meet themselves. If `stacks`, they also lie on those of
/// the layer below while the chart grows by a quarter.
Vec3 wave_of(const Slice& slice, double angle, double spacing, bool stacks);

/// Line by line, the two ends of each piece that is in the area.
std::vector<std::vector<std::pair<Vec3, Vec3>>> hatch_lines(const Polygons& area, const Vec3& wave);

/// Those pieces as zigzags, with a hop wherever the next one begins within a few beads.
void add_hatch(const Polygons& area, const Vec3& wave, Feature feature, double width, Strands& strands);

/// Solid lines, spaced so that a whole number fit across each island. Those that run along its sides leave no gap
/// there.
void add_fitted_hatch(const Polygons& area, double angle, Feature feature, double width, Strands& strands);

/// Circles about the chart's origin, in place of lines.
void add_circles(const Polygons& area, Feature feature, double width, double resolution, Strands& strands);

}  // namespace cusp::additive
