// The material that is still there, as heights on a square grid. Positions are tips.
#pragma once

#include <functional>
#include <vector>

#include "base/progress.hpp"
#include "geometry/mesh.hpp"
#include "toolpath/toolpath.hpp"

namespace cusp {

class StockModel;

/// What one move took away.
struct Removal {
  /// A wall that the tool's side enters by less than this is only brushed: it adds to the volume and the bite alone.
  static constexpr double kBrush = 0.05;

  double volume = 0;
  double bite = 0;           ///< the furthest that stock lay inside the tool, from below or from the side
  double depth = 0;          ///< how far up from the tip the cut reached
  bool above_flute = false;  ///< whether the shank did some of it

  void add(const Removal& more);
};

/// Each sample is the true height at the middle of its cell, and all below it is solid. So the stock has no overhangs,
/// and a fin thinner than a cell can stand unseen between two samples.
class HeightField {
 public:
  /// No stock at all.
  HeightField() = default;
  static HeightField box(const Box& box, double cell);
  /// Upright, on the middle of its bottom face.
  static HeightField cylinder(const Vec3& base, double radius, double height, double cell);
  /// All that lies under the mesh, down to its lowest point.
  static HeightField under(const Mesh& mesh, double cell);

  /// Takes away what the cutter, and a shank of its width, sweep. Collars cut nothing: see `is_holder_clear`.
  Removal cut(const Cutter& cutter, const Span& span);
  /// The same for each move in turn.
  std::vector<Removal> cut(const Toolpath& toolpath, Progress& progress);

  /// Lowers each column for as long as its top `is_air`.
  void lower_through(const std::function<bool(const Vec3& point)>& is_air, Progress& progress);
  /// Lowers each column to the top of a solid, of which this is the view from `frame`.
  void lower_to(const StockModel& solid, const Frame& frame, Progress& progress);

  /// The lowest height at which the tip may be anywhere over a point, a segment or a rectangle, while cutter, shank and
  /// collars keep `gap` from the stock, sideways and below. Only X and Y of the place count. Each sample is taken to be
  /// `slack()` wider, so the answer errs upward: a tool in the cut that it has just made is not clear, although it may
  /// always rise straight up. Never below `at_least`, and quicker the higher that is.
  double lowest(const Cutter& cutter, double gap, const Vec3& point, double at_least = -kInfinity) const;
  double lowest_along(const Cutter& cutter, double gap, const Vec3& from, const Vec3& to,
                      double at_least = -kInfinity) const;
  double lowest_within(const Cutter& cutter, double gap, const Box& rectangle, double at_least = -kInfinity) const;
  /// Whether the tip stays at or above those heights all along a move, which may slope or turn.
  bool is_clear(const Cutter& cutter, double gap, const Span& span) const;
  /// The same for the collars alone.
  bool is_holder_clear(const Cutter& cutter, double gap, const Span& span) const;
  /// The height at which a cutter that is `brush` thinner on each side would come to rest on the samples, anywhere over
  /// a segment. No slack is added, so this tells whether a move cuts, not whether it keeps a gap.
  double resting(const Cutter& cutter, double brush, const Vec3& from, const Vec3& to, double at_least) const;
  /// Whether a sample within `radius` of the point, seen from above, is higher than it. No slack is added.
  bool rises_above(const Vec3& point, double radius) const;

  double slack() const { return 1.5 * cell_; }
  /// Of the stock before any cut.
  const Box& bounds() const { return bounds_; }
  /// Of what is left; -kInfinity if nothing is.
  double top() const { return layers_.empty() ? -kInfinity : layers_.back().heights.front(); }
  double volume() const;

  double cell() const { return cell_; }
  int columns() const { return layers_.empty() ? 0 : layers_.front().columns; }
  int rows() const { return layers_.empty() ? 0 : layers_.front().rows; }
  /// -kInfinity where there is no stock.
  double height(int column, int row) const { return layers_.front().at(column, row); }
  /// The top of a column. The indices may lie beyond the grid only for `place`, whose Z is zero.
  Vec3 sample(int column, int row) const { return {place(column, row).x, place(column, row).y, height(column, row)}; }
  Vec3 place(int column, int row) const { return {first_.x + column * cell_, first_.y + row * cell_, 0}; }
  /// The height of the cell that holds the point's X and Y.
  double height_at(const Vec3& point) const;
  /// Row by row, whether each sample lies over or under a triangle.
  std::vector<bool> covered_by(const Mesh& mesh) const;
  /// A copy for drawing, with at most `most` samples along each side.
  HeightField coarsened(int most) const;

 private:
  /// The first layer holds the samples; each of the others, the highest of each block of the one before.
  struct Layer {
    int columns = 0, rows = 0, width = 1;  ///< `width` samples lie along the side of one entry
    std::vector<float> heights;

    float& at(int column, int row) { return heights[static_cast<std::size_t>(row) * columns + column]; }
    float at(int column, int row) const { return heights[static_cast<std::size_t>(row) * columns + column]; }
  };
  struct Blocks {
    int west, east, south, north;  ///< inclusive
  };

  HeightField(const Box& bounds, double cell);
  void summarise();
  void summarise(std::size_t layer, const Blocks& blocks);
  Blocks blocks_over(const Box& box, std::size_t layer) const;
  Vec3 middle_of(std::size_t layer, int column, int row) const;
  template <class Visit>
  void for_samples_under(const Mesh& mesh, Visit visit) const;
  void cut_straight(const Cutter& cutter, const Vec3& from, const Vec3& to, Removal& removal);
  bool rises_above(const Vec3& point, double radius, std::size_t layer, const Blocks& blocks) const;
  template <class Distance, class Underside>
  void raise(std::size_t layer, int column, int row, const Distance& distance, const Underside& underside,
             double& height) const;
  template <class Distance, class Underside>
  double highest(const Distance& distance, const Underside& underside, double at_least) const;
  template <class Underside>
  bool clears(const Underside& underside, const Span& span, const Interval& piece) const;

  Box bounds_;
  double cell_ = 1;
  Vec3 first_;  // the place of the first sample
  std::vector<Layer> layers_;
};

}  // namespace cusp
