// Reads printers' programs back from their text, with none of the product's kinematics.
#pragma once

#include <set>

#include "job/print_job.hpp"
#include "tests/support.hpp"

namespace cusp::test {

using Changes = std::vector<std::pair<std::string, std::string>>;

/// One G1, in the bed's coordinates.
struct Stroke {
  Vec3 from, to, middle;  ///< the last is where the tip is when the axes are half way
  Vec3 axis;
  double volume = 0, seconds = 0, fan = 0;
  int layer = 0;
  std::string type;  ///< the last that was named
  bool retracted = false;

  double length() const { return distance(from, middle) + distance(middle, to); }
  bool is_part() const { return volume > 0 && type != "CUSTOM" && type != "Skirt/Brim" && type != "Support material"; }
};

struct Printout {
  PrintResult result;
  std::vector<Stroke> strokes;  ///< from the first layer on; a wait is one without length

  /// Of the strokes that pass.
  double volume(const std::function<bool(const Stroke&)>& passes = &Stroke::is_part) const;
  /// The heights at which the part's beads end.
  std::vector<double> tops() const;
  std::string warnings() const;
};

/// On the Marlin printer, with no least layer time, unless `changes` say otherwise.
Printout printed(const std::filesystem::path& file, const Changes& changes = {});
Printout printed(const Mesh& mesh, const Changes& changes = {});

/// An outline in X and Z, anticlockwise as seen from -Y, drawn out from Y0 to `depth`.
Mesh prism_mesh(const std::vector<std::pair<double, double>>& outline, double depth);

/// A box whose triangles face outward.
Mesh brick(const Vec3& low, const Vec3& high, Mesh onto = {});

/// How deep the built-in head, a cone of 30°, goes into the bed or into anything printed before, at random strokes.
/// The soft half millimetre at its tip is not counted against beads.
double deepest_strike(const Printout& printout, int samples);

}  // namespace cusp::test
