#include "stock/stock_model.hpp"

#include <tuple>

#include "base/parallel.hpp"

namespace cusp {
namespace {

constexpr double kInset = 0.02;  // of the outermost samples, which so mark a box's edges and a thin skin on its bottom
constexpr int kMargin = 2;       // samples of air round the bounds

}  // namespace

StockModel::StockModel(const Box& bounds, double cell) : bounds_(bounds) {
  for (int k = 0; k < 3; ++k) {
    const double inset = std::min(kInset, bounds.size()[k] / 2), span = bounds.size()[k] - 2 * inset;
    const int steps = span > cell / 2 ? pieces_of(span, cell) : 0;
    spacing_[k] = steps > 0 ? span / steps : cell;
    first_[k] = bounds.low[k] + inset - kMargin * spacing_[k];
    counts_[k] = (steps + 2 * kMargin) / 64 + 1;
  }
  band_ = static_cast<float>(1.5 * this->cell());
  solid_.fill(-band_);
  air_.fill(band_);
  blocks_.resize(static_cast<std::size_t>(counts_[0]) * counts_[1] * counts_[2]);
}

Vec3 StockModel::point_at(const Place& place) const {
  return first_ + Vec3{place[0] * spacing_.x, place[1] * spacing_.y, place[2] * spacing_.z};
}

StockModel::Place StockModel::corner_of(std::size_t block) const {
  const int index = static_cast<int>(block);
  return {index % counts_[0] * 64, index / counts_[0] % counts_[1] * 64, index / counts_[0] / counts_[1] * 64};
}

Lattice StockModel::lattice_at(const Place& corner, int side) const {
  return {point_at(corner) + (side - 1) / 2.0 * spacing_, side * spacing_};
}

const StockModel::Block* StockModel::block_at(const Place& place) const {
  for (int k = 0; k < 3; ++k) {
    if (place[k] < 0 || place[k] >= 64 * counts_[k]) return nullptr;
  }
  return &blocks_[(place[2] / 64 * counts_[1] + place[1] / 64) * counts_[0] + place[0] / 64];
}

const LatticeValues& StockModel::brick_in(const Block& block, int tile, int brick) const {
  if ((block.bricks[tile] >> brick & 1) == 0) return air_;
  const int slot = block.slots.empty() ? 0 : block.slots[64 * tile + brick];
  return slot == 0 ? solid_ : block.stored[slot - 1];
}

const LatticeValues& StockModel::brick_at(const Place& place) const {
  const Block* block = block_at(place);
  return block == nullptr ? air_ : brick_in(*block, index_of(place, 4), index_of(place, 2));
}

LatticeValues& StockModel::brick_to_cut(Block& block, int tile, int brick) const {
  block.slots.resize(64 * 64);
  std::uint16_t& slot = block.slots[64 * tile + brick];
  if (slot != 0) return block.stored[slot - 1];
  if (block.free_slots.empty()) {
    slot = static_cast<std::uint16_t>(block.stored.size() + 1);
    return block.stored.emplace_back(solid_);
  }
  slot = block.free_slots.back();
  block.free_slots.pop_back();
  return block.stored[slot - 1] = solid_;
}

double StockModel::distance_at(const Vec3& point) const {
  Place low;
  Vec3 share;
  for (int k = 0; k < 3; ++k) {
    const double at = (point[k] - first_[k]) / spacing_[k];
    if (!(at >= 0 && at < 64 * counts_[k])) return band_;
    share[k] = at - (low[k] = static_cast<int>(at));
  }
  const LatticeValues& own = brick_at(low);
  double sum = 0;
  for (int corner = 0; corner < 8; ++corner) {
    Place place = low;
    double weight = 1;
    bool is_own = true;
    for (int k = 0; k < 3; ++k) {
      place[k] += corner >> k & 1;
      weight *= place[k] > low[k] ? share[k] : 1 - share[k];
      is_own = is_own && place[k] / 4 == low[k] / 4;
    }
    sum += weight * (is_own ? own : brick_at(place))[index_of(place, 0)];
  }
  return sum;
}

double StockModel::cast(const Vec3& from, const Vec3& direction, double limit) const {
  // Where the ray enters and leaves a box.
  const auto crossing = [&](const Vec3& low, const Vec3& high) {
    Interval within{0, kInfinity};
    for (int k = 0; k < 3; ++k) {
      const double pace = std::abs(direction[k]) > 1e-12 ? direction[k] : 1e-12;
      const double a = (low[k] - from[k]) / pace, b = (high[k] - from[k]) / pace;
      within = {std::max(within.low, std::min(a, b)), std::min(within.high, std::max(a, b))};
    }
    return within;
  };
  const Interval within = crossing(bounds_.low - spacing_, bounds_.high + spacing_);
  const double finest = cell() / 4, end = std::min(within.high, limit + finest);
  double last = within.low, last_distance = 0;
  for (double at = within.low; at <= end;) {
    const Vec3 point = from + at * direction;
    Place place;
    for (int k = 0; k < 3; ++k) place[k] = static_cast<int>(std::lround((point[k] - first_[k]) / spacing_[k]));
    const Block* block = block_at(place);
    if (block == nullptr || &brick_at(place) == &air_) {
      const int side = block == nullptr || block->tiles == 0 ? 64 : (block->bricks[index_of(place, 4)] == 0 ? 16 : 4);
      for (int& index : place) index -= index % side;
      const Vec3 low = point_at(place) - spacing_ / 2;
      last = at = std::max(at, crossing(low, low + side * spacing_).high) + 1e-6;
      last_distance = 0;
      continue;
    }
    const double distance = distance_at(point);
    if (distance < 0) {
      const double found = std::lerp(last, at, last_distance / (last_distance - distance));
      return found <= limit ? found : kInfinity;
    }
    std::tie(last, last_distance) = std::tie(at, distance);
    at += std::max(0.9 * distance, finest);
  }
  return kInfinity;
}

Polyline StockModel::surface_points(Progress& progress) const {
  return parallel_collect<Vec3>(blocks_.size(), 1, progress, [&](std::size_t index, Polyline& points) {
    for (int i = 0; i < 64 * 64 && !blocks_[index].stored.empty(); ++i) {
      const LatticeValues& brick = brick_in(blocks_[index], i / 64, i % 64);
      if (&brick == &air_ || &brick == &solid_) continue;
      const Lattice samples = lattice_at(part_of(part_of(corner_of(index), i / 64, 16), i % 64, 4), 1);
      // From each eighth of the brick, the sample of stock that is nearest the surface.
      constexpr std::array kEighth{0, 1, 4, 5, 16, 17, 20, 21};
      for (const int eighth : kEighth) {
        int nearest = -1;
        for (const int offset : kEighth) {
          const int k = 2 * eighth + offset;
          if (brick[k] < 0 && brick[k] > (nearest < 0 ? -cell() : brick[nearest])) nearest = k;
        }
        if (nearest >= 0) points.push_back(samples.point(nearest));
      }
    }
  });
}

double StockModel::volume() const {
  double cells = 0;
  for (const Block& block : blocks_) {
    for (int i = 0; i < 64 * 64 && block.tiles != 0; ++i) {
      const LatticeValues& brick = brick_in(block, i / 64, i % 64);
      if (&brick == &air_) continue;
      for (const float distance : brick) cells += std::clamp(0.5 - distance / cell(), 0.0, 1.0);
    }
  }
  return cells * spacing_.x * spacing_.y * spacing_.z;
}

}  // namespace cusp
