// A solid from the test of points by which released code describes its stock.
#pragma once

#include <functional>
#include <optional>

#include "cutter/posed_tool.hpp"
#include "stock/stock_model.hpp"

namespace cusp::compat {

using StockTest = std::function<bool(const Vec3& point)>;

/// The stock in a cube with `cells` along each side. Its surface is right to half a cell.
StockModel sampled_stock(const StockTest& is_stock, const Vec3& middle, double half_side, int cells,
                         Progress& progress);

/// All of the stock round a tool, in cells of an eighth of its radius if those are not too many. None if the test is
/// empty.
std::optional<StockModel> sampled_stock(const StockTest& is_stock, const PosedTool& tool, Progress& progress);

}  // namespace cusp::compat
