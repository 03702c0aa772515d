#pragma once

#include "stock/stock_model.hpp"

namespace cusp {

/// The separate pieces of a stock, as it stands when this is made. Samples are joined along the grid's lines.
class StockPieces {
 public:
  struct Piece {
    double volume = 0;
    Box bounds;  ///< of its samples
  };

  explicit StockPieces(const StockModel& stock);

  const std::vector<Piece>& all() const { return pieces_; }
  /// The piece that has a sample within a cell of a point, or -1.
  int at(const Vec3& point) const;

 private:
  std::size_t brick_index(const StockModel::Place& place) const;

  const StockModel& stock_;
  // A lump is the samples of one brick that are joined within it, as bits.
  std::vector<int> first_lump_;  // of each brick, and one past the last
  std::vector<std::uint64_t> lumps_;
  std::vector<int> piece_of_;  // each lump
  std::vector<Piece> pieces_;
};

}  // namespace cusp
