#include "verify/swept_stances.hpp"

namespace cusp {

SweptStances::SweptStances(const Cutter& cutter, const std::vector<std::vector<Stance>>& ways)
    : core_(cutter.core()), corner_(cutter.corner()) {
  for (const std::vector<Stance>& way : ways) {
    if (way.size() == 1) steps_.push_back({way[0], way[0]});
    for (std::size_t i = 1; i < way.size(); ++i) {
      // Over a short turn, the gap to a point has one lowest place.
      const int pieces = pieces_of(distance(way[i - 1].axis, way[i].axis), 0.02);
      for (int k = 0; k < pieces; ++k)
        steps_.push_back(
            {between(way[i - 1], way[i], 1.0 * k / pieces), between(way[i - 1], way[i], (k + 1.0) / pieces)});
    }
  }
  nodes_.resize(4 * steps_.size());
  if (!steps_.empty()) build(1, 0, steps_.size());
}

void SweptStances::build(std::size_t node, std::size_t begin, std::size_t end) {
  Box box;
  for (std::size_t i = begin; i < end; ++i) {
    for (const Stance& stance : {steps_[i].from, steps_[i].to}) box.add(stance.centre);
  }
  const std::size_t middle = (begin + end) / 2;
  Node& made = nodes_[node] = {{box.centre(), between(steps_[middle].from, steps_[middle].to, 0.5).axis}};
  for (std::size_t i = begin; i < end; ++i) {
    for (const Stance& stance : {steps_[i].from, steps_[i].to}) {
      const Vec3 offset = stance.centre - made.middle.centre;
      made.spread = std::max(made.spread, norm(across(offset, made.middle.axis)));
      made.rise = std::max(made.rise, std::abs(dot(offset, made.middle.axis)));
      made.swing = std::max(made.swing, distance(stance.axis, made.middle.axis));
    }
  }
  if (end - begin == 1) return;
  const Vec3 size = box.size();
  const int side = size.x > std::max(size.y, size.z) ? 0 : (size.y > size.z ? 1 : 2);
  const auto at = [&](std::size_t i) { return steps_.begin() + static_cast<std::ptrdiff_t>(i); };
  std::nth_element(at(begin), at(middle), at(end),
                   [&](const Step& a, const Step& b) { return a.from.centre[side] < b.from.centre[side]; });
  build(2 * node, begin, middle);
  build(2 * node + 1, middle, end);
}

double SweptStances::gap_at(double out, double up) const {
  if (core_.taper > 0) return core_.gap_to({out, 0, up});
  const double beside = out - core_.radius, below = core_.is_bare ? std::abs(up) : -up;
  return (beside > 0 && below > 0 ? std::sqrt(square(beside) + square(below)) : std::max(beside, below)) - corner_;
}

double SweptStances::gap_to(const Vec3& point, const Stance& stance) const {
  const Vec3 offset = point - stance.centre;
  const double up = dot(offset, stance.axis);
  return gap_at(std::sqrt(std::max(0.0, dot(offset, offset) - square(up))), up);
}

double SweptStances::least_gap(const Vec3& point, const Node& node) const {
  const Vec3 offset = point - node.middle.centre;
  const double up = dot(offset, node.middle.axis), out = std::sqrt(std::max(0.0, dot(offset, offset) - square(up)));
  // Only the cutter itself counts for a whole range: its shank would swing too far for any range to be passed over.
  const double higher = node.rise + node.swing * core_.radius;
  return gap_at(std::max(0.0, out - node.spread),
                core_.is_bare ? std::max(0.0, std::abs(up) - higher) : std::min(up + higher, corner_));
}

void SweptStances::search(const Vec3& point, std::size_t node, std::size_t begin, std::size_t end, double& best) const {
  if (end - begin > 1) {
    const std::size_t middle = (begin + end) / 2;
    const double first = least_gap(point, nodes_[2 * node]), second = least_gap(point, nodes_[2 * node + 1]);
    if (first <= second && first < best) search(point, 2 * node, begin, middle, best);
    if (second < best) search(point, 2 * node + 1, middle, end, best);
    if (first > second && first < best) search(point, 2 * node, begin, middle, best);
    return;
  }
  const auto gap = [&](double t) { return gap_to(point, between(steps_[begin].from, steps_[begin].to, t)); };
  // The gap is convex, so each round keeps the half of the range that is round the lowest of five probes.
  double t = 0.5, low = gap(0), middle = gap(t), high = gap(1);
  for (double reach = 0.5; reach > 1e-4; reach /= 2) {
    best = std::min({best, low, middle, high});
    if (2 * middle - std::max(low, high) > best - 2e-5) return;
    const double before = gap(t - reach / 2), after = gap(t + reach / 2);
    if (before < middle) {
      std::tie(t, middle, high) = std::tuple(t - reach / 2, before, middle);
    } else if (after < middle) {
      std::tie(t, low, middle) = std::tuple(t + reach / 2, middle, after);
    } else {
      std::tie(low, high) = std::pair(before, after);
    }
  }
}

double SweptStances::left_on(const Vec3& point, double limit) const {
  if (!steps_.empty()) search(point, 1, 0, steps_.size(), limit);
  return limit;
}

double SweptStances::thickness_on(const Vec3& point, const Vec3& normal, double limit) const {
  // A step as long as the distance cannot enter the volume.
  double gone = 0, gap = left_on(point, limit);
  for (int i = 0; i < 400 && gap > 2e-5 && gone + gap < limit; ++i) {
    gone += gap;
    gap = left_on(point + gone * normal, limit);
  }
  return std::min(limit, gone + gap);
}

}  // namespace cusp
