// The stock as the operations of a job leave it, one after another.
#pragma once

#include <deque>
#include <optional>

#include "setup/blank.hpp"

namespace cusp {

/// It is a blank and the toolpaths that have cut it. The solid and its views are worked out when they are asked for,
/// so a job that stays on three axes plans on one height field alone.
class InProcessStock {
 public:
  InProcessStock(const Blank& blank, double smallest_radius) : blank_(blank), smallest_radius_(smallest_radius) {}

  /// A toolpath that swivels must be as the machine runs it.
  void cut(Toolpath toolpath) { cuts_.push_back(std::move(toolpath)); }
  bool is_cut() const { return !cuts_.empty(); }
  const StockModel& solid(Progress& progress);
  /// In the frame's coordinates. All that is under the stock's top counts as stock.
  HeightField& view_from(const Frame& frame, Progress& progress);
  /// Says that the toolpaths since that view was last asked for have been cut from it already.
  void mark_current(const Frame& frame) { find_view(frame)->cuts = cuts_.size(); }

 private:
  struct View {
    Frame frame;
    HeightField heights;
    std::size_t cuts = 0;  // how many of the toolpaths it shows
  };
  std::deque<View>::iterator find_view(const Frame& frame);

  const Blank& blank_;
  double smallest_radius_;
  std::vector<Toolpath> cuts_;
  std::optional<StockModel> solid_;
  std::size_t solid_cuts_ = 0;
  std::deque<View> views_;
};

}  // namespace cusp
