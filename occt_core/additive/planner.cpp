#include "additive/planner.hpp"

#include "additive/hatch.hpp"
#include "additive/ribbons.hpp"
#include "additive/wrapping.hpp"

namespace cusp::additive {
namespace {

constexpr double kHair = 0.02;  // by which areas are grown, so that rounding leaves no slivers between them

class LayerPlanner {
 public:
  LayerPlanner(const Stack& stack, std::size_t index, const Recipe& recipe)
      : stack_(stack), slice_(stack.slices[index]), index_(index), recipe_(recipe), width_(recipe.width) {}

  Strands plan(const Footing& footing, const Polygons& buried) {
    if (stack_.is_raft) {
      add_raft();
    } else {
      add_support(footing);
      int number = 0;
      for (const Polygons& island : islands_of(slice_.region)) {
        const std::size_t first = strands_.size();
        add_inside(add_walls(island), buried, footing.bridges);
        for (std::size_t i = first; i < strands_.size(); ++i) strands_[i].island = number;
        ++number;
      }
    }
    return slice_.period > 0 ? one_turn(strands_, slice_.period) : std::move(strands_);
  }

 private:
  /// Gives the strands that have been added since the last call their place in the order.
  void rank(int value) {
    for (; ranked_ < strands_.size(); ++ranked_) strands_[ranked_].rank = value;
  }

  double crosswise(double angle = kPi / 4) const { return index_ % 2 == 0 ? angle : -angle; }

  /// One bead round an area, wherever there is room for it to come back, and ribbons where there is not. Returns what
  /// is inside.
  Polygons peel(const Polygons& area, Feature feature, int depth) {
    const bool outer = feature == Feature::kOuterWall;
    const Polygons core = mitred(area, -0.95 * width_);
    // Growing the core back sharpens small fillets, which must not show.
    add_loops(outer ? intersection(mitred(area, -width_ / 2), mitred(core, 0.45 * width_ + kHair))
                    : mitred(core, 0.45 * width_),
              feature, width_, strands_);
    rank(depth);
    add_gaps(area, mitred(core, 0.95 * width_ + kHair), outer);
    return mitred(core, -0.05 * width_);
  }

  void add_gaps(const Polygons& area, const Polygons& filled, bool outer) {
    add_ribbons(difference(area, filled), outer ? Feature::kThinWall : Feature::kGapFill, width_,
                outer ? 0.6 * width_ : 0, strands_);
    rank(outer ? 1 : 5);
  }

  /// Inner walls come first, so that an outer one that overhangs has them to hold on to.
  Polygons add_walls(Polygons area) {
    for (int wall = 0; wall < recipe_.walls && !area.empty(); ++wall)
      area = peel(area, wall == 0 ? Feature::kOuterWall : Feature::kInnerWall, -wall);
    if (area.empty()) return area;
    const Polygons core = mitred(area, -0.75 * width_);
    add_gaps(area, mitred(core, 0.75 * width_ + kHair), false);
    return mitred(core, 0.75 * width_);
  }

  void add_inside(Polygons area, const Polygons& buried, const std::vector<Bridge>& bridges) {
    for (const Bridge& bridge : bridges) {
      const Polygons span = intersection(area, bridge.area);
      if (span.empty()) continue;
      add_solid(span, bridge.angle, Feature::kBridge);
      area = difference(area, bridge.area);
    }
    rank(2);
    // A skin reaches a little way into the infill, which holds its edge up.
    const Polygons exposed = mitred(difference(area, buried), -width_ / 4);
    Polygons skin = intersection(area, mitred(exposed, 2 * width_));
    if (!skin.empty()) {
      // Strips of infill between skins would be too narrow to carry the wall that stands on them.
      const Polygons rest = intersection(without_slivers(difference(area, skin), 4 * width_), area);
      skin = difference(area, mitred(rest, kHair));
      area = rest;
    }
    if (stack_.shape == Shape::kSphere) {
      add_circles(skin, Feature::kSkin, width_, recipe_.resolution, strands_);
    } else {
      add_solid(skin, stack_.shape == Shape::kCylinder ? 0 : crosswise(), Feature::kSkin);
    }
    rank(3);
    add_infill(std::move(area));
    rank(4);
  }

  void add_solid(const Polygons& area, double angle, Feature feature) {
    if (slice_.period > 0 ? angle == 0 : feature == Feature::kBridge)
      return add_fitted_hatch(area, angle, feature, width_, strands_);
    const Vec3 wave = wave_of(slice_, angle, width_, false);
    add_hatch(area, wave, feature, 1 / norm(wave), strands_);
  }

  void add_sparse(const Polygons& area, double angle, double spacing, Feature feature) {
    add_hatch(area, wave_of(slice_, angle, spacing, true), feature, width_, strands_);
  }

  void add_infill(Polygons area) {
    if (area.empty() || recipe_.infill <= 0) return;
    const Pattern pattern = stack_.shape == Shape::kCylinder ? recipe_.cylinder_pattern : recipe_.pattern;
    const double spacing = width_ / recipe_.infill;
    const double angle = pattern == Pattern::kAxial     ? kPi / 2
                         : pattern == Pattern::kRings   ? 0
                         : pattern == Pattern::kHelical ? crosswise(kPi / 6)
                                                        : crosswise();
    if (recipe_.is_solid() && stack_.shape == Shape::kSphere) {
      // Only across circles about the pole does the chart keep its distances.
      add_circles(area, Feature::kInfill, width_, recipe_.resolution, strands_);
    } else if (pattern == Pattern::kConcentric && recipe_.is_solid()) {
      while (!area.empty()) area = peel(area, Feature::kInfill, 4);
    } else if (pattern == Pattern::kConcentric) {
      for (area = mitred(area, -spacing / 2); !area.empty(); area = mitred(area, -spacing))
        add_loops(area, Feature::kInfill, width_, strands_);
    } else if (recipe_.is_solid()) {
      add_solid(area, angle, Feature::kInfill);
    } else if (pattern == Pattern::kGrid) {
      for (const double each : {angle, -angle}) add_sparse(area, each, 2 * spacing, Feature::kInfill);
    } else {
      add_sparse(area, angle, spacing, Feature::kInfill);
    }
  }

  void add_support(const Footing& footing) {
    if (footing.support.empty()) return;
    add_loops(mitred(footing.support, -width_ / 2), Feature::kSupport, width_, strands_);
    const Polygons inside = mitred(footing.support, -width_);
    const bool is_foot = index_ == 0 && stack_.grounded;
    add_sparse(difference(inside, footing.roof), 0, (is_foot ? 2 : 6) * width_, Feature::kSupport);
    add_sparse(intersection(inside, footing.roof), kPi / 2, 1.5 * width_, Feature::kSupport);
    rank(0);
  }

  /// Its last two layers are solid.
  void add_raft() {
    add_loops(mitred(slice_.region, -width_ / 2), Feature::kRaft, width_, strands_);
    rank(0);
    const Polygons inside = mitred(slice_.region, -width_);
    if (index_ + 2 < stack_.slices.size()) {
      add_sparse(inside, crosswise(), 2 * width_, Feature::kRaft);
    } else {
      add_solid(inside, stack_.shape == Shape::kCylinder ? 0 : crosswise(), Feature::kRaft);
    }
    rank(1);
  }

  const Stack& stack_;
  const Slice& slice_;
  std::size_t index_;
  const Recipe& recipe_;
  double width_;
  Strands strands_;
  std::size_t ranked_ = 0;
};

}  // namespace

Strands plan_layer(const Stack& stack, std::size_t index, const Footing& footing, const Polygons& buried,
                   const Recipe& recipe) {
  return LayerPlanner(stack, index, recipe).plan(footing, buried);
}

}  // namespace cusp::additive
