// A layer as it is printed: a toolpath like a mill's, with a bead for each move. Coordinates are the bed's.
#pragma once

#include "additive/layer.hpp"
#include "additive/recipe.hpp"
#include "toolpath/toolpath.hpp"

namespace cusp::additive {

struct Bead {
  Feature feature = Feature::kTravel;
  bool retracted = false;                   ///< whether the filament is drawn back for this move
  float width = 0, height = 0, volume = 0;  ///< on the part, in mm and mm³
  float wait = 0;                           ///< seconds, after the move
};

struct PrintedLayer {
  Shape shape = Shape::kPlane;
  double level = 0;  ///< of its top: a height, a radius, or the depth of shell so far
  double thickness = 0;
  Toolpath toolpath;
  std::vector<Bead> beads;

  const Vec3& end() const { return toolpath.before(beads.size()); }
  /// Travels with the axes as they stand.
  void travel(const Vec3& to, double speed, bool retracted);
  /// The same for a bead, whose section is in mm², within the flow limit.
  void lay(const Vec3& to, Feature feature, double section, double height, double speed, const Speeds& speeds);
  /// Sets the nozzle's axis at the end of the last move.
  void aim(const Vec3& axis, const RotaryAngles& turns);
};

/// Appends the strands, at height `z`. The layer's toolpath must have its start.
void lay_flat(const Strands& strands, double z, bool is_first, const Recipe& recipe, PrintedLayer& layer);

/// Slows a layer that would take less than the least time, and if that is not enough, lifts the head to wait.
void let_cool(PrintedLayer& layer, const Speeds& speeds);

}  // namespace cusp::additive
