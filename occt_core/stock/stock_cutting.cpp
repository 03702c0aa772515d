// What a moving tool takes from the stock, and where it touches it.
#include <bit>
#include <tuple>
#include <utility>

#include "base/parallel.hpp"
#include "stock/stock_model.hpp"

namespace cusp {
namespace {

constexpr std::size_t kBatch = 1 << 16;  // moves

SweptBody cutter_on(const Cutter& cutter, const ToolMove& move) {
  return {cutter.core(), cutter.corner(), move.from, move.to, move.axis};
}

SweptBody collar_on(const Cutter& cutter, const Collar& collar, const ToolMove& move) {
  const Vec3 lift = (collar.height - cutter.corner()) * move.axis;
  return {{collar.radius}, 0, move.from + lift, move.to + lift, move.axis};
}

/// On its way down the shank follows where the flute has just cut, so only its move sideways counts.
SweptBody shank_on(const Cutter& cutter, ToolMove move) {
  move.to -= std::min(0.0, dot(move.to - move.from, move.axis)) * move.axis;
  return collar_on(cutter, {cutter.radius, cutter.flute}, move);
}

/// One cylinder round all the collars.
SweptBody holder_on(const Cutter& cutter, const ToolMove& move) {
  return collar_on(cutter, {cutter.collars.back().radius, cutter.collars.front().height}, move);
}

}  // namespace

template <class Visit>
void StockModel::for_blocks_in(const Box& box, Visit visit) const {
  if (box.empty()) return;
  Place low, high;
  for (int k = 0; k < 3; ++k) {
    const auto index = [&](double at) {
      return std::clamp(static_cast<int>((at - first_[k]) / spacing_[k]) / 64, 0, counts_[k] - 1);
    };
    std::tie(low[k], high[k]) = std::pair(index(box.low[k] - 2 * spacing_[k]), index(box.high[k] + 3 * spacing_[k]));
  }
  for (int z = low[2]; z <= high[2]; ++z) {
    for (int y = low[1]; y <= high[1]; ++y) {
      for (int x = low[0]; x <= high[0]; ++x) {
        const std::size_t index = (z * counts_[1] + y) * counts_[0] + x;
        if (blocks_[index].tiles != 0) visit(index);
      }
    }
  }
}

/// Calls `visit(tile, brick, samples)` for each brick that may have a sample within `gap`, for as long as it is true.
template <class Visit>
void StockModel::for_bricks_near(std::size_t index, const SweptBody& body, double gap, Visit visit) const {
  const Block& block = blocks_[index];
  const Place corner = corner_of(index);
  const double brick_reach = gap + radius_of(4);
  for (std::uint64_t tiles = block.tiles & body.points_within(lattice_at(corner, 16), gap + radius_of(16)); tiles != 0;
       tiles &= tiles - 1) {
    const int tile = std::countr_zero(tiles);
    const Place inner = part_of(corner, tile, 16);
    for (std::uint64_t bricks = block.bricks[tile] & body.points_within(lattice_at(inner, 4), brick_reach); bricks != 0;
         bricks &= bricks - 1) {
      const int brick = std::countr_zero(bricks);
      if (!visit(tile, brick, Lattice{point_at(part_of(inner, brick, 4)), spacing_})) return;
    }
  }
}

void StockModel::subtract(std::size_t index, const SweptBody& body, bool goes_on) {
  Block& block = blocks_[index];
  double behind = dot(body.origin, body.frame.x);
  for (int k = 0; k < 3; ++k) behind -= 3 * std::max(0.0, spacing_[k] * body.frame.x[k]);
  for_bricks_near(index, body, band_, [&](int tile, int brick, const Lattice& samples) {
    if (goes_on && dot(samples.first, body.frame.x) < behind) return true;
    if (body.subtract_from(samples, band_, brick_to_cut(block, tile, brick)) < band_) return true;
    block.free_slots.push_back(std::exchange(block.slots[64 * tile + brick], 0));
    if ((block.bricks[tile] &= ~(std::uint64_t{1} << brick)) == 0) block.tiles &= ~(std::uint64_t{1} << tile);
    return true;
  });
}

std::optional<StockContact> StockModel::contact_in(std::size_t index, const SweptBody& body, double least,
                                                   double enough) const {
  std::optional<StockContact> found;
  for_bricks_near(index, body, band_ - least, [&](int tile, int brick, const Lattice& samples) {
    LatticeValues depths;
    const float depth = body.overlaps(samples, brick_in(blocks_[index], tile, brick), depths);
    if (depth <= least) return true;
    const auto deepest = std::max_element(depths.begin(), depths.end()) - depths.begin();
    found = {.depth = least = depth, .point = samples.point(static_cast<int>(deepest))};
    return depth <= enough;
  });
  return found;
}

// What happens at a sample depends on no other, so each block takes its own moves in order, on any thread.
void StockModel::cut_batch(const Cutter& cutter, std::span<const ToolMove> moves, std::vector<StockContact>* contacts,
                           Progress& progress) {
  std::vector<std::vector<std::pair<int, ToolPart>>> work(blocks_.size());
  for (int i = 0; i < std::ssize(moves); ++i) {
    const auto add = [&](ToolPart part, const SweptBody& body, double margin) {
      for_blocks_in(body.bounds_within(bounds_, margin), [&](std::size_t block) { work[block].emplace_back(i, part); });
    };
    if (contacts != nullptr && !cutter.collars.empty()) add(ToolPart::kHolder, holder_on(cutter, moves[i]), 0);
    if (contacts != nullptr && std::isfinite(cutter.flute) && !cutter.is_wheel && moves[i].may_cut)
      add(ToolPart::kShank, shank_on(cutter, moves[i]), 0);
    add(ToolPart::kCutter, cutter_on(cutter, moves[i]), band_);
  }
  const auto cut_block = [&](std::size_t block, std::vector<StockContact>& found) {
    for (const std::pair<int, ToolPart>& item : work[block]) {
      const ToolMove& move = moves[item.first];
      const ToolPart part = item.second;
      const auto touches = [&](const SweptBody& body, double least) {
        const std::optional<StockContact> contact = contact_in(block, body, least, kInfinity);
        if (contact) found.push_back({move.move, part, contact->depth, contact->point});
        return contact.has_value();
      };
      if (part == ToolPart::kShank) {
        touches(shank_on(cutter, move), kLeastRub);
      } else if (part == ToolPart::kCutter) {
        const SweptBody body = cutter_on(cutter, move);
        const ToolMove* last = item.first > 0 ? &moves[item.first - 1] : nullptr;
        const bool goes_on = last != nullptr && last->may_cut && last->axis == move.axis &&
                             distance(last->to, move.from) < 1e-9 && body.origin == move.from && body.run > 0 &&
                             (body.rise == 0 || !cutter.is_wheel);
        if (move.may_cut || touches(body, kLeastContact)) subtract(block, body, goes_on);
      } else if (cutter.collars.size() == 1 || contact_in(block, holder_on(cutter, move), 0, 0)) {
        for (const Collar& collar : cutter.collars) touches(collar_on(cutter, collar, move), kLeastContact);
      }
    }
  };
  const std::vector<StockContact> found = parallel_collect<StockContact>(blocks_.size(), 1, progress, cut_block);
  if (contacts != nullptr) contacts->insert(contacts->end(), found.begin(), found.end());
}

void StockModel::cut(const Cutter& cutter, std::span<const ToolMove> moves, Progress& progress) {
  for (std::size_t i = 0; i < moves.size(); i += kBatch)
    cut_batch(cutter, moves.subspan(i, std::min(kBatch, moves.size() - i)), nullptr, progress);
}

std::vector<StockContact> StockModel::cut_and_check(const Cutter& cutter, std::span<const ToolMove> moves,
                                                    Progress& progress) {
  std::vector<StockContact> all;
  const auto key = [](const StockContact& contact) { return std::pair(contact.move, contact.part); };
  for (std::size_t i = 0; i < moves.size(); i += kBatch) {
    cut_batch(cutter, moves.subspan(i, std::min(kBatch, moves.size() - i)), &all, progress);
    // Only the deepest of each kind on each move is kept.
    std::stable_sort(all.begin(), all.end(), [&](const auto& a, const auto& b) {
      return std::pair(key(a), -a.depth) < std::pair(key(b), -b.depth);
    });
    all.erase(std::unique(all.begin(), all.end(), [&](const auto& a, const auto& b) { return key(a) == key(b); }),
              all.end());
  }
  return all;
}

bool StockModel::is_near(const Cutter& cutter, const ToolMove& move, double gap) const {
  const auto is_within = [&](const SweptBody& body) {
    bool found = false;
    for_blocks_in(body.bounds_within(bounds_, std::max(gap, 0.0)),
                  [&](std::size_t block) { found = found || contact_in(block, body, -gap, -gap); });
    return found;
  };
  if (is_within(cutter_on(cutter, move))) return true;
  return gap >= 0 && !cutter.collars.empty() && is_within(holder_on(cutter, move)) &&
         std::any_of(cutter.collars.begin(), cutter.collars.end(),
                     [&](const Collar& collar) { return is_within(collar_on(cutter, collar, move)); });
}

}  // namespace cusp
