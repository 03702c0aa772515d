// The stock that one level has still to cut, seen from above.
#pragma once

#include <functional>

#include "operations/roughing/field.hpp"
#include "stock/height_field.hpp"

namespace cusp::roughing {

/// The sizes by which a level is cleared. The tool is thought of as a disc, which is smaller than the cutter: by over
/// a cell, so that no sliver hides between two nodes, and by the part of its corner that would leave a tall ridge.
/// The material is thought of as wider by as much.
struct Gauge {
  double disc = 0;   ///< its radius
  double cell = 0;   ///< of the fields
  double ridge = 0;  ///< the most that stays over a level where it counts as cleared
  double width = 0;  ///< of the cut
  double error = 0;  ///< by which a fitted move may miss its points
  double least = 0;  ///< the thinnest stock that is worth going to, measured across
  double ramp = 0;   ///< fall for each mm of an entry
  double stepdown = 0;

  /// Bites below this are the grid's and the fitting's.
  double noise() const { return 2 * error; }
  /// The radius of the tightest bend along a wall.
  double bend() const { return disc / 5; }
  double stride() const { return disc / 15; }
  /// The thickest stock that a pass along the wall can take in such a bend without cutting wider than asked.
  double skin() const { return std::max(2 * noise(), width * bend() / (bend() + disc)); }
};

/// `stepover` is a share of the cutter's width at the height of the ridge. Leaves out the ramp and the stepdown.
Gauge gauge_of(const Cutter& cutter, const HeightField& stock, double stepover, double ridge);

/// How far the disc at one place is into the material. The node that shows it is kept, as it seldom changes.
struct Bite {
  Vec3 centre;
  double depth = 0;
  int node = -1;  ///< -1 once the disc is free
  float seen = 0;
};

struct Engagement {
  double width = 0;  ///< of all the material ahead, measured across the heading
  double reach = 0;  ///< the same, with any gap between it and the disc's right side
};

class Material {
 public:
  /// Which samples of the stock are to be cut at all, by column and row; all, if empty.
  using Choice = std::function<bool(int, int)>;
  Material(const HeightField& stock, const Cutter& cutter, double z, const Gauge& gauge, const Choice& choice);

  Bite bite_at(const Vec3& centre) const;
  /// Brings the bite up to date and gives its depth.
  double refresh(Bite& bite) const;
  /// The material's place that the bite reaches furthest into.
  Vec3 place_of(const Bite& bite) const { return field_.place(bite.node); }
  Engagement engagement(const Vec3& centre, const Vec3& heading) const;
  void clear(const Vec3& centre);

 private:
  double disc_, band_;
  Field field_;  // the distance into the material, up to the band
};

}  // namespace cusp::roughing
