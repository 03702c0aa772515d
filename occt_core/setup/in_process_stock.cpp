#include "setup/in_process_stock.hpp"

#include <algorithm>

namespace cusp {

const StockModel& InProcessStock::solid(Progress& progress) {
  if (solid_ && solid_cuts_ == cuts_.size()) return *solid_;
  progress.begin("simulating");
  if (!solid_) solid_ = stock_model_of(blank_, smallest_radius_, progress);
  for (; solid_cuts_ < cuts_.size(); ++solid_cuts_)
    solid_->cut(cuts_[solid_cuts_].cutter, tool_moves_of(cuts_[solid_cuts_]), progress);
  return *solid_;
}

std::deque<InProcessStock::View>::iterator InProcessStock::find_view(const Frame& frame) {
  return std::find_if(views_.begin(), views_.end(),
                      [&](const View& view) { return view.frame.inward(frame).is_upright(); });
}

HeightField& InProcessStock::view_from(const Frame& frame, Progress& progress) {
  auto view = find_view(frame);
  if (view == views_.end()) {
    progress.begin("simulating");
    view = views_.insert(view, {frame, height_field_of(blank_, smallest_radius_, frame)});
  }
  // A cut along the view's own direction is taken from it exactly. Any other comes by way of the solid.
  bool needs_solid = false;
  for (; view->cuts < cuts_.size(); ++view->cuts) {
    const Toolpath& toolpath = cuts_[view->cuts];
    const bool is_own = !toolpath.swivels && toolpath.frame.inward(frame).is_upright();
    if (is_own) view->heights.cut(toolpath, progress);
    needs_solid = needs_solid || !is_own;
  }
  if (needs_solid) view->heights.lower_to(solid(progress), frame, progress);
  return view->heights;
}

}  // namespace cusp
