#include "linking/link_cost.hpp"

#include <tuple>

#include "base/parallel.hpp"
#include "machine/cycle_time.hpp"

namespace cusp {
namespace {

/// Open heights on a lattice. A cell has the least of its corners', so that a wall beside a link does not count.
class OpenHeights {
 public:
  OpenHeights(const ClearanceZone& air, const Box& box, Progress& progress)
      : low_(box.low), cell_(std::max({box.size().x / kCells, box.size().y / kCells, air.gap()})) {
    columns_ = pieces_of(box.size().x, cell_);
    rows_ = pieces_of(box.size().y, cell_);
    const std::vector<double> corners = parallel_map((columns_ + 1) * (rows_ + 1), 64, progress, [&](std::size_t i) {
      const auto [row, column] = std::div(static_cast<int>(i), columns_ + 1);
      return air.lowest(low_ + cell_ * Vec3{1.0 * column, 1.0 * row, 0});
    });
    for (int i = 0; i < columns_ * rows_; ++i) {
      const int at = i + i / columns_;
      heights_.push_back(
          std::min({corners[at], corners[at + 1], corners[at + columns_ + 1], corners[at + columns_ + 2]}));
    }
  }

  /// What lies within `margin` of either end is left out.
  double highest_between(const Vec3& a, const Vec3& b, double margin) const {
    const double length = distance_xy(a, b), inner = length - 2 * margin;
    const int count = inner > 0 ? std::min(pieces_of(inner, cell_), 2 * kCells) : 0;
    double height = -kInfinity;
    for (int i = 0; i < count; ++i) {
      const Vec3 at = (lerp(a, b, (margin + inner * (i + 0.5) / count) / length) - low_) / cell_;
      const auto index = [](double place, int limit) { return static_cast<int>(std::clamp(place, 0.0, limit - 1.0)); };
      height = std::max(height, heights_[index(at.y, rows_) * columns_ + index(at.x, columns_)]);
    }
    return height;
  }

 private:
  static constexpr int kCells = 56;
  Vec3 low_;
  double cell_;
  int columns_ = 0, rows_ = 0;
  std::vector<double> heights_;
};

}  // namespace

LinkCost link_cost(const IdlePlanner& idle, const Box& box, double on_surface, double leads, Progress& progress) {
  return [settings = idle.settings(), map = OpenHeights(idle.air(), box, progress), gap = idle.air().gap(),
          plane = idle.air().plane(), on_surface, leads](const Vec3& from, const Vec3& to) {
    const auto [a, b] = std::tie(from.x, from.y) < std::tie(to.x, to.y) ? std::tie(from, to) : std::tie(to, from);
    const double apart = distance(a, b), per_mm = 60 / settings.feed;
    if (apart <= on_surface) return apart * per_mm;
    const double ends = std::max(a.z, b.z) + gap;
    const double height = std::max(ends, settings.local ? map.highest_between(a, b, gap) : plane);
    const auto rapid = [&](const Vec3& step) { return rapid_seconds(settings.machine, step); };
    const double fast = rapid((height - a.z - gap / 2) * kUp) + rapid(across(b - a, kUp)) +
                        rapid((height - b.z - gap / 2) * kUp) + 60 * gap / settings.plunge_feed;
    const double low = settings.local && apart <= kLongestHop ? std::hypot(apart, 2 * (height - ends)) * per_mm : fast;
    return leads * per_mm + std::min(fast, low);
  };
}

TourProblem tour_problem(const RouteSettings& settings) {
  return {{}, {}, settings.home(), settings.life, settings.machine.tool_change.seconds};
}

double wear_along(const RouteSettings& settings, double length) {
  constexpr double kSlowing = 1.03;  // for corners
  return 60 * (kSlowing * length / settings.feed + settings.safety_gap.value_or(2) / settings.plunge_feed);
}

}  // namespace cusp
