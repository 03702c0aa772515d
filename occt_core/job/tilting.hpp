// From settings and a workpiece to what tools that tilt are planned and judged with.
#pragma once

#include "job/result.hpp"
#include "linking/route_settings.hpp"
#include "machine/swivel.hpp"

namespace cusp {

Mounting mounting_of(const Settings& settings);

/// Throws InputError if the machine or the tool cannot do what an operation's `axes` asks.
void require_axes(const Operation& operation, const Cutter& cutter, const Machine& machine);

/// The unit vectors that `directions` gives. Throws InputError.
std::vector<Vec3> parse_directions(std::string_view text);

/// The heights along `up` that bound the cutter and the holder are the part's own bottom, and the stock's.
Surroundings surroundings_of(const Workpiece& workpiece, const Bench& bench, const Settings& settings,
                             const Vec3& up = kUp);

/// The degrees that are allowed between the tool's axis and the normal.
inline Interval contact_of(const Settings& settings, double least) {
  return {least, settings.contact_angle.value_or(88)};
}

/// The same in rotary work, between the radius and the normal.
inline double steepest_of(const Settings& settings) { return settings.contact_angle.value_or(75); }

/// How far a cutter that fits the exact surface may be into the mesh.
inline double fitting_depth(const Part& part) { return part.mesh_error + 0.0003; }

/// Measures the deepest cut of toolpaths that swivel, as the machine runs them. Throws UnsafeError if it is over the
/// tolerance, or the holder or a fixture is touched.
Spot require_swivels_safe(const Part& part, const PosedTool& tool, const Toolpath& as_run, double tolerance,
                          Progress& progress);

/// Says how far the rotary axes go, and what the operator must know of the set-up.
void tell_of_turns(const Machine& machine, OperationResult& done);

}  // namespace cusp
