#pragma once

#include <deque>

#include "compat/stock/stock.hpp"

namespace cusp {

/// The stock as it is seen from each direction that cuts it. One view has no overhangs, but what is left is only what
/// lies within all of them.
class StockViews {
 public:
  StockViews() = default;
  explicit StockViews(HeightField upright) { views_.push_back({{}, std::move(upright)}); }

  bool empty() const { return views_.empty(); }
  bool holds(const Vec3& point) const { return holds_for_others(point, nullptr); }
  /// In the frame's coordinates, without what the other views have lost.
  const HeightField& seen_from(const Frame& frame, Progress& progress) { return view_from(frame, progress).stock; }
  HeightField& to_cut_in(const Frame& frame, Progress& progress);

 private:
  struct View {
    Frame frame;
    HeightField stock;
    bool is_stale = false;
  };

  bool holds_for_others(const Vec3& point, const View* own) const;
  View& view_from(const Frame& frame, Progress& progress);

  std::deque<View> views_;  // the upright one is first
};

}  // namespace cusp
