#pragma once

#include <vector>

#include "base/progress.hpp"
#include "operations/rotary/rotary_frame.hpp"
#include "stock/stock_model.hpp"

namespace cusp {

/// A view of the stock for rotary work: a radius for each angle and height.
class RadialField {
 public:
  /// All that lies inward of the mesh, and `skin` more.
  RadialField(const RotaryFrame& rotary, const TriangleTree& tree, const Interval& heights, double radius, double skin,
              double cell, Progress& progress);

  double cell() const { return cell_; }
  bool holds(const Vec3& point) const;
  /// Brings each radius in to the outside of a solid.
  void lower_to(const StockModel& solid, Progress& progress);
  /// Takes away what the cutter covers with its centre here, and returns that volume.
  double cut(const Cutter& cutter, const Vec3& centre);
  /// The most that it stands off the mesh within these heights.
  double thickest_on(const TriangleTree& tree, const Interval& heights, Progress& progress) const;

 private:
  double angle_at(int column) const { return 360.0 * column / columns_; }
  double height_at(int row) const { return low_ + (row + 0.5) * cell_; }

  RotaryFrame rotary_;
  double low_, cell_;
  int columns_, rows_;
  std::vector<float> radii_;  // row by row
};

}  // namespace cusp
