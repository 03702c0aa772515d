#include "compat/stock/views.hpp"

namespace cusp {

bool StockViews::holds_for_others(const Vec3& point, const View* own) const {
  return point.z >= views_.front().stock.bounds().low.z &&
         std::all_of(views_.begin(), views_.end(), [&](const View& view) {
           const Vec3 seen = view.frame.inward(point);
           return &view == own || seen.z < view.stock.height_at(seen);
         });
}

StockViews::View& StockViews::view_from(const Frame& frame, Progress& progress) {
  auto view =
      std::find_if(views_.begin(), views_.end(), [&](const View& one) { return one.frame.inward(frame).is_upright(); });
  if (view == views_.end()) {
    Mesh box;
    add_box(views_.front().stock.bounds(), box);
    for (Vec3& corner : box.points) corner = frame.inward(corner);
    view = views_.insert(view, {frame, HeightField::under(box, views_.front().stock.cell()), true});
  }
  if (view->is_stale) {
    progress.begin("simulating");
    view->stock.lower_through([&](const Vec3& point) { return !holds_for_others(frame.outward(point), &*view); },
                              progress);
    view->is_stale = false;
  }
  return *view;
}

HeightField& StockViews::to_cut_in(const Frame& frame, Progress& progress) {
  View& own = view_from(frame, progress);
  for (View& view : views_) view.is_stale = &view != &own;
  return own.stock;
}

}  // namespace cusp
