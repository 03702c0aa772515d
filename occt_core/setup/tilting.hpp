// From settings to what tools that tilt are planned and judged with.
#pragma once

#include "geometry/part.hpp"
#include "setup/settings.hpp"
#include "toolpath/toolpath.hpp"

namespace cusp {

Mounting mounting_of(const Settings& settings);

/// The unit vectors that `directions` gives. Throws InputError.
std::vector<Vec3> parse_directions(std::string_view text);

/// The degrees that are allowed between the tool's axis and the normal.
inline Interval contact_of(const Settings& settings, double least) {
  return {least, settings.contact_angle.value_or(88)};
}

/// The same in rotary work, between the radius and the normal.
inline double steepest_of(const Settings& settings) { return settings.contact_angle.value_or(75); }

/// How far a cutter that fits the exact surface may be into the mesh.
inline double fitting_depth(const Part& part) { return part.mesh_error + 0.0003; }

}  // namespace cusp
