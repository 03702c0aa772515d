// How a part is to be printed, with every default settled. Speeds are in mm/s, and angles in radians.
#pragma once

#include <cstdint>
#include <optional>

#include "base/vec3.hpp"

namespace cusp::additive {

enum class Pattern : std::uint8_t { kLines, kGrid, kConcentric, kAxial, kRings, kHelical };
enum class Seam : std::uint8_t { kCorner, kRear, kNearest, kRandom };

struct Layering {
  bool adaptive = false, cylindrical = false, spherical = false, conformal = false;
  Interval heights{0.2, 0.2};  ///< of planar layers
  double first = 0.2, curved = 0.2, cusp = 0.05;
  double core_radius = 0, sphere_height = 0, shell = 1;
  bool core_is_mandrel = false;
  double mandrel_radius = 0;
  std::optional<double> mandrel_height = {};

  bool is_curved() const { return cylindrical || spherical || conformal; }
};

struct Speeds {
  double planar = 60, first_layer = 20, curved = 30, travel = 150;
  double flow_limit = 12;  ///< mm³/s
  double layer_time = 0;   ///< seconds
};

struct Recipe {
  Layering layering;
  double width = 0.45;  ///< of a bead, and between neighbouring ones
  double resolution = 0.01;
  int walls = 2;
  double top_skin = 0.8, bottom_skin = 0.8;
  double infill = 0.2;  ///< a share
  Pattern pattern = Pattern::kGrid, cylinder_pattern = Pattern::kGrid;
  Seam seam = Seam::kCorner;
  bool supports = false;
  double overhang = 50 * kDegree, longest_bridge = 30, support_gap = 0.2;
  int skirt = 0, raft = 0;
  double brim = 0, z_hop = 0;
  Speeds speeds;

  bool is_solid() const { return infill > 0.999; }
};

}  // namespace cusp::additive
