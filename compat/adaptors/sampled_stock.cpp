#include "compat/adaptors/sampled_stock.hpp"

namespace cusp::compat {

StockModel sampled_stock(const StockTest& is_stock, const Vec3& middle, double half_side, int cells,
                         Progress& progress) {
  const Box cube{middle - half_side * Vec3{1, 1, 1}, middle + half_side * Vec3{1, 1, 1}};
  const double cell = 2 * half_side / cells;
  const auto holds = [&](const Vec3& point) { return cube.distance_to(point) == 0 && is_stock(point); };
  // The test gives no distance, so the surface is taken to lie midway between samples that differ.
  const auto distance = [&](const Vec3& point, double /*limit*/) {
    if (!holds(point)) return std::max(cell / 2, cube.distance_to(point));
    for (int axis = 0; axis < 3; ++axis) {
      if (!is_stock(point + cell * pole_of(axis)) || !is_stock(point - cell * pole_of(axis))) return cell / 2;
    }
    return cell;
  };
  return {cube, cell, {distance, holds}, progress};
}

std::optional<StockModel> sampled_stock(const StockTest& is_stock, const PosedTool& tool, Progress& progress) {
  constexpr int kMostCells = 250;  // 64 MB
  if (!is_stock) return std::nullopt;
  const Surroundings& around = tool.surroundings();
  const int cells = std::min(kMostCells, pieces_of(2 * around.size, tool.cutter().radius / 8));
  return sampled_stock(is_stock, around.middle, around.size, cells, progress);
}

}  // namespace cusp::compat
