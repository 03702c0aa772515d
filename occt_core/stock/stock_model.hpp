// The material that is still there, in three dimensions.
//
// It is a signed distance field: each sample of a grid holds its distance from the stock's surface, negative inside, up
// to a limit of a cell and a half. A cut raises each distance to the depth of its sample in the swept tool. A sample
// inside is so the middle of a ball that is known to be all stock, and a contact is an overlap with such a ball. No
// contact is found that is not there. One with a smooth face is measured to a small part of a cell, but a fin or the
// tip of a ridge that is narrower than a cell can stand unseen between samples.
#pragma once

#include <functional>
#include <span>

#include "base/progress.hpp"
#include "geometry/mesh.hpp"
#include "stock/swept_body.hpp"
#include "stock/tool_moves.hpp"

namespace cusp {

enum class ToolPart : std::uint8_t { kCutter, kShank, kHolder };

struct StockContact {
  std::size_t move = 0;
  ToolPart part = ToolPart::kCutter;
  double depth = 0;
  Vec3 point;  ///< in the stock
};

class StockModel {
 public:
  /// A solid within some bounds.
  struct Shape {
    /// From the surface, unsigned. It may give less, and need not look beyond `limit`.
    std::function<double(const Vec3& point, double limit)> distance;
    std::function<bool(const Vec3& point)> holds;
  };

  /// Samples are at most `cell` apart, and the outermost in the bounds lie just within them.
  StockModel(const Box& bounds, double cell, const Shape& shape, Progress& progress);
  static StockModel box(const Box& box, double cell, Progress& progress);
  /// Upright, and as large as the box holds.
  static StockModel cylinder(const Box& box, double cell, Progress& progress);
  /// What a closed mesh encloses, or else all that lies under the mesh.
  static StockModel of_mesh(const Mesh& mesh, bool is_closed, double cell, Progress& progress);

  /// Takes away what the cutter and a shank of its width sweep, move by move.
  void cut(const Cutter& cutter, std::span<const ToolMove> moves, Progress& progress);
  /// The same, giving in order of the moves each contact that should not be: of the cutter where it may not cut, of the
  /// shank above the flute, and of the holder.
  std::vector<StockContact> cut_and_check(const Cutter& cutter, std::span<const ToolMove> moves, Progress& progress);
  /// Lesser contacts are not given. A shank may rub a little on a wall that its own flute has cut.
  static constexpr double kLeastContact = 0.05, kLeastRub = 0.1;

  /// Whether the stock comes within `gap` of the cutter and its shank, or of a collar, anywhere on a move. A negative
  /// gap lies within the cutter and its shank, and the collars do not count.
  bool is_near(const Cutter& cutter, const ToolMove& move, double gap) const;

  /// Negative inside, and only right within a cell of the surface.
  double distance_at(const Vec3& point) const;
  bool holds(const Vec3& point) const { return distance_at(point) < 0; }
  /// How far a ray runs to the stock; infinite if that is over `limit`. The direction is a unit vector.
  double cast(const Vec3& from, const Vec3& direction, double limit) const;
  /// Samples just under the surface, about two cells apart.
  Polyline surface_points(Progress& progress) const;
  double volume() const;

  /// Of the stock before any cut.
  const Box& bounds() const { return bounds_; }
  double cell() const { return std::max({spacing_.x, spacing_.y, spacing_.z}); }

 private:
  friend class StockPieces;

  // A brick is 4 x 4 x 4 samples, a tile is as many bricks, and a block is as many tiles. Only bricks near the
  // surface are stored, so neither air nor untouched stock takes any room.
  using Place = std::array<int, 3>;  // of a sample in the grid
  struct Block {
    std::uint64_t tiles = 0;                 // a bit for each that is not all air
    std::array<std::uint64_t, 64> bricks{};  // the same within each tile
    std::vector<std::uint16_t> slots;        // of each brick: one more than its index in `stored`, or 0 if it is solid
    std::vector<LatticeValues> stored;
    std::vector<std::uint16_t> free_slots;
  };

  StockModel(const Box& bounds, double cell);
  void fill(const Shape& shape, Progress& progress);

  Vec3 point_at(const Place& place) const;
  Place corner_of(std::size_t block) const;
  /// The part with this index of the cube at `corner`, whose parts are `side` samples wide.
  static Place part_of(const Place& corner, int index, int side) {
    return {corner[0] + (index & 3) * side, corner[1] + (index >> 2 & 3) * side, corner[2] + (index >> 4) * side};
  }
  /// The index of the part that holds a sample, where parts are 2 to the power of `shift` samples wide.
  static int index_of(const Place& place, int shift) {
    return (place[0] >> shift & 3) | (place[1] >> shift & 3) << 2 | (place[2] >> shift & 3) << 4;
  }
  /// The middles of those parts.
  Lattice lattice_at(const Place& corner, int side) const;
  double radius_of(int side) const { return (side - 1) * norm(spacing_) / 2; }
  const Block* block_at(const Place& place) const;
  const LatticeValues& brick_in(const Block& block, int tile, int brick) const;
  const LatticeValues& brick_at(const Place& place) const;
  LatticeValues& brick_to_cut(Block& block, int tile, int brick) const;

  template <class Visit>
  void for_blocks_in(const Box& box, Visit visit) const;
  template <class Visit>
  void for_bricks_near(std::size_t block, const SweptBody& body, double gap, Visit visit) const;
  /// If the move `goes_on` from one that is cut already, and does not fall, what lies behind its start is passed over.
  void subtract(std::size_t block, const SweptBody& body, bool goes_on);
  /// The deepest overlap, if it is over `least`. The search stops at one that is over `enough`.
  std::optional<StockContact> contact_in(std::size_t block, const SweptBody& body, double least, double enough) const;
  void cut_batch(const Cutter& cutter, std::span<const ToolMove> moves, std::vector<StockContact>* contacts,
                 Progress& progress);

  Box bounds_;
  Vec3 first_, spacing_;
  float band_ = 0;  // the limit of the distances
  Place counts_{};  // of blocks
  std::vector<Block> blocks_;
  LatticeValues solid_{}, air_{};
};

}  // namespace cusp
