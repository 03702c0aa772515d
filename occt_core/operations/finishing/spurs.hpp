// Spurs: a pass turns aside along a stroke, and comes back to where it left.
#pragma once

#include <vector>

#include "operations/finishing/strokes.hpp"

namespace cusp {

/// Where a spur leaves a pass.
struct Root {
  std::size_t pass = 0, station = 0;
  Vec3 centre = {};
  double corner = 0;        ///< the sine of half the pass's turn there, if its tip points at the stroke
  double cost = kInfinity;  ///< the way to the stroke, less what a corner saves

  bool is_found() const { return cost < kInfinity; }
};

struct Spur {
  Root root;
  Stroke stroke;  ///< from its near end
};

/// The best root of each end of the strokes, in the order of `end_of`.
std::vector<Root> roots_of(const Task& task, const std::vector<Pass>& passes, const std::vector<Stroke>& strokes,
                           Progress& progress);

/// About what a spur adds to its pass, for a stroke of this `length` that ends at `far`.
double spur_length(const Task& task, const Root& root, double length, const Vec3& far);

Stations with_spurs(const Task& task, const Stations& pass, std::vector<Spur> spurs);

}  // namespace cusp
