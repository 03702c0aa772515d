#include "stock/tool_moves.hpp"

#include <tuple>
#include <utility>

namespace cusp {
namespace {

constexpr double kError = 0.01;

/// The radians by which the axis may turn along one piece, which has the middle one.
double turn_for(const Cutter& cutter) {
  const double holder = cutter.collars.empty() ? 8 : std::hypot(cutter.collars[0].height, cutter.collars[0].radius);
  return std::min({0.3 / holder, 0.3 / (2 * cutter.radius), 0.04 / std::max(cutter.core().radius, 1e-9)});
}

/// Joins short pieces that lie in one line, and divides long ones.
class Joiner {
 public:
  explicit Joiner(const Cutter& cutter)
      : longest_(std::max(2 * cutter.radius, 4.0)), turn_(turn_for(cutter)), has_shank_(std::isfinite(cutter.flute)) {}

  void add(const ToolMove& next) {
    if (open_ && continues(next)) {
      passed_.push_back(open_->to);
      std::tie(open_->to, open_->axis, open_->move) = std::tie(next.to, next.axis, next.move);
      return;
    }
    close();
    std::tie(open_, first_axis_) = std::tie(next, next.axis);
  }

  std::vector<ToolMove> finish() {
    close();
    return std::move(moves_);
  }

 private:
  bool continues(const ToolMove& next) const {
    const auto is_on_chord = [&](const Vec3& point) {
      return distance_to_segment(point, open_->from, next.to) < kError;
    };
    return open_ && next.may_cut && open_->may_cut && passed_.size() < 16 &&
           distance(first_axis_, next.axis) < 0.75 * turn_ && is_on_chord(open_->to) &&
           std::all_of(passed_.begin(), passed_.end(), is_on_chord);
  }

  void close() {
    if (!open_) return;
    ToolMove whole = *open_;
    if (whole.axis != first_axis_) whole.axis = unit(whole.axis + first_axis_);
    const Vec3 step = whole.to - whole.from;
    const double fall = -dot(step, whole.axis), run = norm(across(step, whole.axis));
    // The shank is judged at the height where a piece begins, so a ramp goes down in small steps.
    const int steps =
        has_shank_ && whole.may_cut && fall > 0 ? std::min(pieces_of(fall, 0.25), pieces_of(run, 0.1)) : 1;
    const int pieces = std::max(pieces_of(norm(step), longest_), steps);
    for (int i = 0; i < pieces; ++i) {
      ToolMove& piece = moves_.emplace_back(whole);
      std::tie(piece.from, piece.to) =
          std::pair(whole.from + 1.0 * i / pieces * step, whole.from + (i + 1.0) / pieces * step);
    }
    open_.reset();
    passed_.clear();
  }

  double longest_, turn_;
  bool has_shank_;
  std::optional<ToolMove> open_;
  Vec3 first_axis_;
  Polyline passed_;
  std::vector<ToolMove> moves_;
};

}  // namespace

std::vector<ToolMove> tool_moves_of(const Toolpath& toolpath, const std::vector<bool>& may_cut) {
  const Frame& frame = toolpath.frame;
  const double lift = toolpath.cutter.corner(), turn = turn_for(toolpath.cutter);
  Joiner joiner(toolpath.cutter);
  Vec3 axis = frame.outward(toolpath.start_axis), centre = frame.outward(toolpath.start) + lift * axis;
  Polyline tips;
  for (std::size_t i = 0; i < toolpath.moves.size(); ++i) {
    const bool cuts = may_cut.empty() ? toolpath.moves[i].motion != Motion::kRapid : may_cut[i];
    const Vec3 from = axis, to = frame.outward(toolpath.moves[i].axis);
    const int turns = pieces_of(distance(from, to), turn / 4);
    tips.clear();
    Span(toolpath, i).flatten(kError, tips);
    for (const Vec3& tip : tips) {
      const Vec3 start = centre, end = frame.outward(tip) + lift * to;
      for (int k = 1; k <= turns; ++k) {
        const Vec3 next = lerp(start, end, 1.0 * k / turns);
        axis = unit(lerp(from, to, 1.0 * k / turns));
        joiner.add({std::exchange(centre, next), next, axis, i, cuts});
      }
    }
  }
  return joiner.finish();
}

}  // namespace cusp
