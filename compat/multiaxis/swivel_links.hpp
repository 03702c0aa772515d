#pragma once

#include "compat/adaptors/sampled_stock.hpp"
#include "compat/multiaxis/swivel_fitting.hpp"
#include "operations/multiaxis/swivel_links.hpp"

namespace cusp {

/// It is a template so that a braced list which fits a `MultiaxisContext` too is not ambiguous.
template <class = void>
Toolpath link_cuts(const Rig& rig, const std::vector<Cut>& cuts, Progress& progress) {
  const std::optional<StockModel> stock = compat::sampled_stock(rig.is_stock, rig.tool, progress);
  return link_cuts(rig.context(stock ? &*stock : nullptr), cuts, progress);
}

/// Whether the stock is within `gap` of the tool. A negative gap lies within the cutter and its shank, but never within
/// the holder. The stock is sampled at each call, so for many calls `MultiaxisContext::is_near_stock` is far quicker.
bool is_near_stock(const Rig& rig, const Waypoint& waypoint, double gap);

}  // namespace cusp
