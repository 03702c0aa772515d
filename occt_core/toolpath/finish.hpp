// The finish that the user states, and the lengths that follow from it.
#pragma once

#include <algorithm>
#include <cmath>

namespace cusp {

struct Finish {
  double scallop = 0;
  double tolerance = 0;

  /// The distance between passes of a ball on a plane.
  double step(double radius) const {
    return 2 * std::sqrt(2 * std::max(radius, scallop) * scallop - scallop * scallop);
  }

  /// The most that may be left on all but `kShortShare` of the reachable surface.
  double held_limit() const { return scallop + tolerance; }
  /// The most that may be left anywhere on it.
  double peak_limit() const { return 2 * scallop + tolerance; }
  static constexpr double kShortShare = 0.001;

  // The tolerance is shared out as follows. Downward: mesh_error + move_depth < tolerance.
  double mesh_error() const { return 0.3 * tolerance; }
  /// How far the chord between two stations may stray from the mesh's offset.
  double chord_error() const { return 0.15 * tolerance; }
  /// How far a fitted move may pass under, and over, a station.
  double fit_depth() const { return 0.5 * tolerance; }
  double fit_height() const { return 0.35 * tolerance; }
  /// How far it may pass beside one: enough to raise a cusp by a quarter of the tolerance.
  double fit_width(double radius) const { return step(radius) * std::min(0.04, tolerance / scallop / 16); }
  /// How far any point of a move may be into the mesh.
  double move_depth() const { return 0.68 * tolerance; }
};

}  // namespace cusp
