#include "operations/rotary/rows.hpp"

#include <utility>

#include "base/parallel.hpp"

namespace cusp {
namespace {

constexpr int kRing = 180;  // touches round a row, where it is only being measured

}  // namespace

Rows::Rows(const Part& part, const PosedTool& tool, const RotaryFrame& rotary, const Region& region,
           const Finish& finish, double steepest)
    : part_(part),
      tool_(tool),
      rotary_(rotary),
      region_(region),
      finish_(finish),
      steepest_(steepest),
      reach_(tool.cutter().corner() + tool.surroundings().allowance) {
  outside_ = 0;
  for (const Vec3& point : part.mesh.points) outside_ = std::max(outside_, rotary.radius_of(point));
  outside_ += tool.cutter().flat + reach_ + 0.01;
}

std::optional<Hit> Rows::sink(double angle, double height) const {
  const TriangleTree& tree = *tool_.surroundings().part;
  const Hit rim = rotary_.drop(tree, angle, height, reach_);
  const double flat = tool_.cutter().flat;
  if (rim.triangle < 0) return std::nullopt;
  if (flat == 0) return rim;
  // A wheel rests no lower than its nearest point would alone. From there it backs out until it only touches.
  const Vec3 radial = rotary_.radial(angle);
  Interval radii{rim.value + flat - 1e-6, outside_};
  double radius = radii.low;
  for (int i = 0; i < 60; ++i) {
    const Vec3 centre = rotary_.place(angle, radius, height);
    const Hit hit = tool_.nearest({centre, kUp}, i < 12 ? 0.01 : reach_);
    if (hit.triangle >= 0 && (std::abs(hit.value) < 1e-5 || (hit.value > 0 && radii.high - radii.low < 1e-5)))
      return Hit{radius, hit.point, hit.triangle};
    (hit.value < 0 ? radii.low : radii.high) = radius;
    const double rate = hit.triangle < 0 ? 0 : dot(tool_.cutter().core().away_from(hit.point - centre), radial);
    const double guess = rate > 0.05 && i < 12 ? radius - hit.value / rate : kInfinity;
    radius = guess >= radii.low && guess <= radii.high ? guess : (radii.low + radii.high) / 2;
  }
  return std::nullopt;
}

Rows::Touch Rows::touch_at(double angle, double height) const {
  Touch touch{angle = std::round(angle * 1000) / 1000, height, {}};
  const std::optional<Hit> hit = sink(angle, height);
  if (!hit) return touch;
  const Cutter& cutter = tool_.cutter();
  const Vec3 radial = rotary_.radial(angle), axis = cutter.is_wheel ? kUp : radial;
  Vec3 centre = rotary_.place(angle, hit->value, height);
  Vec3 normal = cutter.is_wheel ? cutter.core().away_from(hit->point - centre) : unit(centre - hit->point);
  const SmoothContact smooth = smooth_contact(part_, hit->triangle, hit->point, normal);
  // Off the facets and on to the surface behind them, without leaving the radius.
  if (dot(normal, radial) > 0.2) centre += dot(smooth.point - hit->point, normal) / dot(normal, radial) * radial;
  if (!cutter.is_wheel) normal = smooth.normal;
  touch.posture = {centre - tool_.offset_for(normal, axis), normal, rotary_.turns_at(angle)};
  touch.touches = dot(centre, rotary_.along) - cutter.corner() >= tool_.surroundings().floor - 1e-6;
  const double rolled = dot(smooth.normal, smooth.face_normal);
  touch.cuts = touch.touches && region_.has_face(part_.face_of(hit->triangle)) && region_.has_place(smooth.point) &&
               region_.has_slope(smooth.normal) && dot(smooth.face_normal, radial) >= std::cos(steepest_ * kDegree) &&
               rolled > std::cos(15 * kDegree);
  touch.on_face = touch.cuts && rolled > std::cos(1.5 * kDegree);
  return touch;
}

std::vector<Rows::Touch> Rows::ring_at(double height) const {
  std::vector<Touch> ring(kRing);
  for_chunks(kRing, 16, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) ring[i] = touch_at(360.0 * static_cast<double>(i) / kRing, height);
  });
  return ring;
}

Interval Rows::range() const {
  const auto cuts_at = [&](double height) {
    const std::vector<Touch> ring = ring_at(height);
    return std::any_of(ring.begin(), ring.end(), [](const Touch& touch) { return touch.on_face; });
  };
  const Interval part = rotary_.heights_of(part_.mesh);
  const double stride = std::max(finish_.step(tool_.cutter().corner()), (part.high - part.low) / 400);
  const auto end_from = [&](double outside, double other) {
    double inside = outside;
    for (int i = pieces_of(std::abs(other - outside), stride); !cuts_at(inside);
         inside += std::copysign(stride, other - outside)) {
      if (i-- == 0) return std::copysign(kInfinity, other - outside);
    }
    for (double step = std::copysign(stride, outside - other); std::abs(step /= 2) > 1e-4;)
      inside += cuts_at(inside + step) ? step : 0;
    return inside;
  };
  const double low = end_from(part.low - reach_, part.high + reach_);
  return {low, std::isinf(low) ? -kInfinity : end_from(part.high + reach_, part.low - reach_)};
}

double Rows::cusp_between(const std::vector<Touch>& a, const std::vector<Touch>& b) const {
  const double corner = tool_.cutter().corner();
  const auto core = [&](const Touch& touch) { return touch.posture.point + corner * touch.posture.normal; };
  double cusp = 0;
  for (int i = 0; i < kRing; ++i) {
    if (!a[i].touches || !b[i].touches || (!a[i].cuts && !b[i].cuts)) continue;
    // Between two near places of a ball, the cusp is (Δcentre · Δcontact) / 8r, across the row.
    const Vec3 heading = unit(cross(rotary_.along, a[i].posture.normal));
    const Vec3 apart = across(core(b[i]) - core(a[i]), heading);
    cusp = std::max(cusp, dot(apart, b[i].posture.point - a[i].posture.point) / (8 * corner));
  }
  return cusp;
}

std::vector<double> Rows::spaced_heights(Progress& progress) const {
  const Interval heights = range();
  if (heights.low > heights.high) return {};
  const double corner = tool_.cutter().corner(), usual = finish_.step(corner), least = usual / 20;
  std::vector<double> found{heights.high};
  std::vector<Touch> ring = ring_at(heights.high), next;
  for (double step = usual; found.back() > heights.low; ring = std::move(next)) {
    for (int trial = 0;; ++trial) {
      next = ring_at(std::max(found.back() - step, heights.low));
      const double ratio = std::sqrt(finish_.scallop / std::max(cusp_between(ring, next), finish_.scallop / 4));
      if (step <= least || (ratio >= 1 && (ratio < 1.02 || trial >= 3))) break;
      step = std::clamp(step * ratio * (trial < 3 ? 0.995 : 0.9), least, std::min(2.5 * usual, corner));
    }
    found.push_back(std::max(found.back() - step, heights.low));
    progress.report((heights.high - found.back()) / (heights.high - heights.low));
  }
  return found;
}

Tilting Rows::tilting(const FaceSides& sides) const {
  return {[&sides](int triangle) { return sides.outward(triangle); },
          [this](const Vec3& point, const Vec3& normal, bool) { return reaches(point, normal); },
          tool_.cutter().corner(), tool_.cutter().is_ball()};
}

Task Rows::task(const Tilting& tilting) const {
  const Surroundings& around = tool_.surroundings();
  const ContactModel contact(*around.part, {.radius = tilting.corner}, around.allowance,
                             rotary_.along == kUp ? around.floor : -1e9);
  return {part_, contact.bare(), region_, finish_, {}, &tilting};
}

std::vector<double> Rows::even_heights(double step) const {
  const Interval heights = range();
  std::vector<double> found;
  const int pieces = heights.low > heights.high ? -1 : pieces_of(heights.high - heights.low, step);
  for (int i = 0; i <= pieces; ++i) found.push_back(std::lerp(heights.high, heights.low, 1.0 * i / pieces));
  return found;
}

void Rows::divide(const Touch& from, const Touch& to, int depth, std::vector<Touch>& touches) const {
  if (depth < 11 && (from.touches || to.touches)) {
    const Touch middle = touch_at((from.angle + to.angle) / 2, (from.height + to.height) / 2);
    const auto centre = [&](const Touch& touch) {
      return tool_.touching(touch.posture.point, touch.posture.normal, kUp).centre;
    };
    const bool is_even = from.touches && to.touches && middle.touches && from.cuts == to.cuts;
    // Halving a chord quarters its error.
    const double error = is_even ? distance_to_segment(centre(middle), centre(from), centre(to)) : kInfinity;
    if (error > 3 * finish_.chord_error() && (is_even || depth < 6)) {
      divide(from, middle, depth + 1, touches);
      return divide(middle, to, depth + 1, touches);
    }
    touches.push_back(middle);
  }
  touches.push_back(to);
}

std::vector<Rows::Touch> Rows::turn(double first, double sweep, const Interval& heights) const {
  std::vector<Touch> touches{touch_at(first, heights.low)};
  const int pieces = pieces_of(std::abs(sweep), 2.5);
  for (int i = 1; i <= pieces; ++i) {
    const double t = 1.0 * i / pieces;
    divide(Touch(touches.back()), touch_at(first + t * sweep, std::lerp(heights.low, heights.high, t)), 0, touches);
  }
  return touches;
}

void Rows::add_runs(const std::vector<Touch>& touches, std::vector<Postures>& runs) const {
  // Rolling over an edge, or cutting through a short gap, is quicker than lifting.
  const double shortest = 4 * tool_.cutter().corner() + tool_.cutter().flat;
  double gap = kInfinity;
  for (std::size_t i = 0, last = 0; i < touches.size(); ++i) {
    if (i > 0) gap += touches[i].touches ? distance(touches[i - 1].posture.point, touches[i].posture.point) : kInfinity;
    if (!touches[i].cuts) continue;
    const bool joins = gap < shortest && std::all_of(&touches[last], &touches[i], [&](const Touch& touch) {
                         return touch.cuts || region_.has_place(touch.posture.point);
                       });
    if (!joins) runs.emplace_back();
    for (std::size_t k = joins ? last + 1 : i; k <= i; ++k) runs.back().push_back(touches[k].posture);
    std::tie(gap, last) = std::pair(0.0, i);
  }
}

std::vector<Postures> Rows::passes_at(const std::vector<double>& heights, const Pattern& pattern,
                                      Progress& progress) const {
  if (heights.empty()) return {};
  // The stock lies below each row of a ball, and inward of a wheel. On the right of the feed, it is climbed.
  const double sweep = (pattern.direction == Direction::kClimb) != tool_.cutter().is_wheel ? 360 : -360;
  // Open sections are begun in the middle of their gap.
  const std::vector<Touch> ring = ring_at(heights[heights.size() / 2]);
  int widest = 0, gap = 0;
  double first = 0;
  for (int i = 0; i < 2 * kRing; ++i) {
    gap = ring[i % kRing].cuts ? 0 : gap + 1;
    if (gap > widest && gap < kRing) std::tie(widest, first) = std::pair(gap, 360.0 * (i - (gap - 1) / 2.0) / kRing);
  }
  const bool is_open = widest > kRing / 8, helix = pattern.helix && !is_open;
  const bool zigzag = pattern.zigzag || (pattern.helix && is_open);
  std::vector<Interval> turns;
  for (std::size_t i = 0; i < heights.size(); ++i) {
    if (!helix || i == 0) turns.push_back({heights[i], heights[i]});
    if (helix && heights.size() > 1) turns.push_back({heights[i], heights[std::min(i + 1, heights.size() - 1)]});
  }
  const std::vector<std::vector<Touch>> made = parallel_map(turns.size(), 1, progress, [&](std::size_t i) {
    if (zigzag) return i % 2 == 0 ? turn(first, sweep, turns[i]) : turn(first + sweep, -sweep, turns[i]);
    // A closed row goes a few degrees on while it moves over to the next.
    const double slide = helix || is_open ? 0 : sweep / 60, start = first + static_cast<double>(i) * (sweep + slide);
    std::vector<Touch> touches = turn(start, sweep, turns[i]);
    if (slide == 0 || i + 1 == turns.size()) return touches;
    for (const Touch& touch : turn(start + sweep, slide, {turns[i].low, turns[i + 1].low})) touches.push_back(touch);
    return touches;
  });
  std::vector<Postures> runs;
  std::vector<Touch> all;
  for (const std::vector<Touch>& touches : made) {
    if (zigzag || is_open) add_runs(std::exchange(all, {}), runs);
    all.insert(all.end(), touches.begin(), touches.end());
  }
  add_runs(all, runs);
  return runs;
}

bool Rows::reaches(const Vec3& point, const Vec3& normal) const {
  const Vec3 centre = tool_.touching(point, normal, kUp).centre,
             radial = unit(across(centre - rotary_.pivot, rotary_.along));
  if (dot(normal, radial) < std::cos((steepest_ - 2) * kDegree)) return false;
  const double depth = part_.mesh_error + 0.0005;
  if (!tool_.cutter().is_wheel) return tool_.room_at({centre, radial}, depth, {0.05, 0.05}).margin >= 0;
  // The way in is taken to be open if it is for the wheel's nearest point.
  const double rim =
      rotary_.drop(*tool_.surroundings().part, rotary_.angle_of(centre), dot(centre, rotary_.along), reach_).value;
  return rim + tool_.cutter().flat < rotary_.radius_of(centre) + 4 * depth &&
         tool_.room_at({centre, kUp}, depth, {0.05, 0.05}).margin >= 0;
}

}  // namespace cusp
