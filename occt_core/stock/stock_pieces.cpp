#include "stock/stock_pieces.hpp"

#include <boost/pending/disjoint_sets.hpp>

#include <bit>

namespace cusp {
namespace {

/// The samples on the low side of a brick along each axis, and the bits from one sample to the next.
constexpr std::array<std::uint64_t, 3> kLowSide{0x1111111111111111, 0x000F000F000F000F, 0xFFFF};
constexpr std::array kStride{1, 4, 16};

/// The samples that are joined to the first of them.
std::uint64_t first_lump_of(std::uint64_t samples) {
  if (~samples == 0) return samples;
  for (std::uint64_t lump = samples & (~samples + 1);;) {
    std::uint64_t grown = lump;
    for (int k = 0; k < 3; ++k)
      grown |= ((grown << kStride[k] & ~kLowSide[k]) | (grown & ~kLowSide[k]) >> kStride[k]) & samples;
    if (grown == lump) return lump;
    lump = grown;
  }
}

/// The first and the last layer along an axis that has any of the samples.
std::pair<int, int> layers_of(std::uint64_t samples, int axis) {
  std::pair layers{0, 3};
  while ((samples & kLowSide[axis] << layers.first * kStride[axis]) == 0) ++layers.first;
  while ((samples & kLowSide[axis] << layers.second * kStride[axis]) == 0) --layers.second;
  return layers;
}

}  // namespace

std::size_t StockPieces::brick_index(const StockModel::Place& place) const {
  return (static_cast<std::size_t>(place[2] / 4) * 16 * stock_.counts_[1] + place[1] / 4) * 16 * stock_.counts_[0] +
         place[0] / 4;
}

StockPieces::StockPieces(const StockModel& stock) : stock_(stock) {
  const auto for_bricks = [&](const auto& visit) {
    for (int z = 0; z < 64 * stock.counts_[2]; z += 4) {
      for (int y = 0; y < 64 * stock.counts_[1]; y += 4) {
        for (int x = 0; x < 64 * stock.counts_[0]; x += 4) visit(StockModel::Place{x, y, z});
      }
    }
  };
  first_lump_.push_back(0);
  for_bricks([&](const StockModel::Place& place) {
    const LatticeValues& brick = stock.brick_at(place);
    std::uint64_t samples = &brick == &stock.solid_ ? ~std::uint64_t{0} : 0;
    for (int i = 0; i < 64 && &brick != &stock.solid_ && &brick != &stock.air_; ++i)
      samples |= std::uint64_t{brick[i] < 0} << i;
    while (samples != 0) samples &= ~lumps_.emplace_back(first_lump_of(samples));
    first_lump_.push_back(static_cast<int>(lumps_.size()));
  });

  boost::disjoint_sets_with_storage<> joined(lumps_.size());
  for_bricks([&](const StockModel::Place& place) {
    const std::size_t own = brick_index(place);
    for (int k = 0; k < 3 && first_lump_[own] < first_lump_[own + 1]; ++k) {
      StockModel::Place before = place;
      if ((before[k] -= 4) < 0) continue;
      const std::size_t other = brick_index(before);
      for (int a = first_lump_[own]; a < first_lump_[own + 1]; ++a) {
        for (int b = first_lump_[other]; b < first_lump_[other + 1]; ++b) {
          if ((lumps_[a] & kLowSide[k] & lumps_[b] >> 3 * kStride[k]) != 0) joined.union_set(a, b);
        }
      }
    }
  });

  piece_of_.assign(lumps_.size(), -1);
  for_bricks([&](const StockModel::Place& place) {
    for (int i = first_lump_[brick_index(place)]; i < first_lump_[brick_index(place) + 1]; ++i) {
      int& number = piece_of_[joined.find_set(i)];
      if (number < 0) {
        number = static_cast<int>(pieces_.size());
        pieces_.emplace_back();
      }
      Piece& piece = pieces_[piece_of_[i] = number];
      piece.volume += std::popcount(lumps_[i]) * stock.spacing_.x * stock.spacing_.y * stock.spacing_.z;
      StockModel::Place low = place, high = place;
      for (int k = 0; k < 3; ++k) {
        const auto [first, last] = layers_of(lumps_[i], k);
        low[k] += first;
        high[k] += last;
      }
      piece.bounds.add(stock.point_at(low));
      piece.bounds.add(stock.point_at(high));
    }
  });
}

int StockPieces::at(const Vec3& point) const {
  for (int corner = 0; corner < 8; ++corner) {
    StockModel::Place place;
    for (int k = 0; k < 3; ++k)
      place[k] = static_cast<int>(std::clamp((point[k] - stock_.first_[k]) / stock_.spacing_[k], -2.0, 1e9)) +
                 (corner >> k & 1);
    if (stock_.block_at(place) == nullptr) continue;
    for (int i = first_lump_[brick_index(place)]; i < first_lump_[brick_index(place) + 1]; ++i) {
      if ((lumps_[i] >> StockModel::index_of(place, 0) & 1) != 0) return piece_of_[i];
    }
  }
  return -1;
}

}  // namespace cusp
