#include "toolpath/fitting.hpp"

#include "toolpath/clearance.hpp"

namespace cusp {
namespace {

constexpr int kLine = -1;  // in place of an arc's axis
constexpr double kSmallestRadius = 0.2, kLargestSweep = 1.02 * kPi;

}  // namespace

Fitter::Fitter(const ContactModel& contact, const Finish& finish, const MoveLimits& limits)
    : contact_(contact), finish_(finish), limits_(limits), lift_(contact.lift()) {}

Vec3 Fitter::tip_at(const Station& station) const { return rounded_tip(station, true); }

Vec3 Fitter::rounded_tip(const Station& station, bool checked) const {
  const Vec3 tip = station.centre - lift_;
  const double depth = 0.9 * finish_.fit_depth();
  std::array<std::pair<double, Vec3>, 8> corners;
  for (int i = 0; i < 8; ++i) {
    auto& [cost, corner] = corners[i];
    for (int axis = 0; axis < 3; ++axis) {
      corner[axis] = limits_.resolution * (std::floor(tip[axis] / limits_.resolution + 1e-6) + (i >> axis & 1));
    }
    const double height = dot(corner - tip, station.normal);
    const bool too_low = height < -depth || !contact_.is_above_floor(corner + lift_ + limits_.resolution / 2 * kUp);
    cost = (too_low ? 1 : 0) + std::abs(height) + 0.2 * distance(corner, tip);
  }
  const auto cheapest = [&] {
    return std::min_element(corners.begin(), corners.end(), [](auto& a, auto& b) { return a.first < b.first; });
  };
  // In a crease, a corner that is clear of one side may be in the other.
  for (int tries = 1; checked && tries < 8 && !contact_.is_clear(cheapest()->second + lift_, depth); ++tries) {
    cheapest()->first = kInfinity;
  }
  return cheapest()->second;
}

std::optional<Arc> Fitter::arc_through(const Vec3& from, const Vec3& middle, const Vec3& to, int axis) const {
  const Vec3 pole = pole_of(axis);
  const Vec3 a = across(middle - from, pole), b = across(to - from, pole);
  const double turn = dot(cross(a, b), pole);
  const Vec3 offset = cross(dot(a, a) * b - dot(b, b) * a, pole) / (2 * turn);
  if (!(norm(offset) < limits_.largest_radius && norm(offset) > kSmallestRadius) || norm(b) < 50 * limits_.resolution)
    return std::nullopt;
  // Of the rounded centres nearby, take the one most nearly as far from both ends.
  Vec3 best;
  double least = kInfinity;
  for (int i = 0; i < 9; ++i) {
    Vec3 rounded;
    for (const auto& [k, shift] : {std::pair((axis + 1) % 3, i % 3 - 1), std::pair((axis + 2) % 3, i / 3 - 1)}) {
      rounded[k] = limits_.resolution * (std::round(offset[k] / limits_.resolution) + shift);
    }
    const double miss = std::abs(norm(rounded) - distance(rounded, b)) + 0.1 * distance(rounded, offset);
    if (miss < least) std::tie(least, best) = std::pair(miss, rounded);
  }
  double sweep = std::atan2(dot(cross(-best, b - best), pole), dot(-best, b - best));
  if (sweep * turn < 0) sweep += std::copysign(2 * kPi, turn);
  // Controllers differ in how they close a gap between the two radii, so it must be next to nothing.
  if (std::abs(sweep) > kLargestSweep || std::abs(norm(best) - distance(best, b)) > 0.3 * limits_.resolution)
    return std::nullopt;
  return Arc{axis, from + best, sweep};
}

std::optional<Move> Fitter::move_through(std::span<const Station> stations, const Vec3& from, int axis,
                                         double sideways) const {
  Move move{Motion::kCut, rounded_tip(stations.back(), false)};
  if (axis != kLine) {
    // A helix that runs mostly along its axis fits only by chance.
    if (std::abs(move.to[axis] - from[axis]) > 0.8 * distance(from, move.to)) return std::nullopt;
    move.arc = arc_through(from, stations[stations.size() / 2].centre - lift_, move.to, axis);
    if (!move.arc) return std::nullopt;
  }
  const Span span(from, move.to, move.arc);
  double reached = 0;
  for (std::size_t i = 1; i < stations.size(); ++i) {
    const Vec3 tip = stations[i].centre - lift_;
    const double t = i + 1 < stations.size() ? span.share_at(tip) : 1;
    // An arc may not bulge unseen between stations far apart.
    if (t < reached - 1e-3 || span.sag(t - reached) > finish_.fit_depth()) return std::nullopt;
    reached = t;
    if (i + 1 == stations.size()) break;
    Vec3 miss = span.at(t) - tip;
    if (move.arc && t > 0 && t < 1) miss = across(miss, span.tangent(t));
    const double height = dot(miss, stations[i].normal);
    if (height < -finish_.fit_depth() || height > finish_.fit_height() || dot(miss, miss) > square(sideways)) {
      return std::nullopt;
    }
  }
  return move;
}

Fitter::Reach Fitter::longest(std::span<const Station> stations, const Vec3& from, double sideways) const {
  Reach best{1, {Motion::kCut, rounded_tip(stations[1], false)}};
  for (const int axis : {kLine, 2, 1, 0}) {
    if (axis != kLine && !limits_.arc_axes[axis]) continue;
    // An arc is longer to write, so it must go half as far again as the best so far. Double the reach, then bisect.
    std::size_t last = axis == kLine ? 2 : std::max<std::size_t>(4, best.last + best.last / 2 + 1);
    std::size_t good = last - 1, bad = stations.size();
    while (last > good && last < bad) {
      if (const std::optional<Move> move = move_through(stations.first(last + 1), from, axis, sideways)) {
        best = {good = last, *move};
      } else {
        bad = last;
      }
      last = bad == stations.size() ? std::min(2 * good, bad - 1) : (good + bad) / 2;
    }
  }
  return best;
}

bool Fitter::is_clear(const Vec3& from, const Move& move) const {
  const Span span = Span(from, move.to, move.arc).shifted(lift_);
  const bool helix = move.arc && move.to[move.arc->axis] != from[move.arc->axis];
  const double depth = finish_.move_depth() - (helix ? limits_.helix_error : 0);
  return depth > finish_.chord_error() && contact_.is_clear(move.to + lift_, finish_.fit_depth()) &&
         !find_gouge(contact_, span, depth) && !find_collision(contact_, span, 0.5);
}

Fit Fitter::first_fit(std::span<const Station> stations, const Vec3& from) const {
  // A cone's ridge rises by its taper for each mm that the passes on both sides stray from it.
  const double taper = contact_.core().taper;
  const double close =
      std::clamp(limits_.resolution, finish_.fit_depth() / std::max(1.0, 2 * taper), finish_.fit_depth());
  Reach reach = longest(stations, from, taper > 0 ? close : std::max(finish_.fit_width(contact_.corner()), close));
  // Straying sideways is harmless until a wall stands there. Then keep close, and shorten the move until it is clear.
  for (std::size_t count = reach.last; reach.last > 1 && !is_clear(from, reach.move); count = reach.last / 2) {
    reach = longest(stations.first(count + 1), from, close);
  }
  if (reach.last == 1) reach.move.to = tip_at(stations[1]);
  return {from, reach.move, reach.last};
}

std::vector<Fit> Fitter::fits_of(std::span<const Station> stations, const FitMemory& known) const {
  std::vector<Fit> fits;
  Vec3 from = tip_at(stations.front());
  for (std::size_t at = 0, rejoin = 0; at + 1 < stations.size(); at += fits.back().steps) {
    // A move is proved only from the very tip at which it began.
    if (const Fit* fit = known.find(stations.subspan(at)); fit != nullptr && fit->from == from) {
      fits.push_back(*fit);
    } else {
      // New moves stop where the next known one begins.
      rejoin = std::max(rejoin, at + 1);
      while (rejoin + 1 < stations.size() && known.find(stations.subspan(rejoin)) == nullptr) ++rejoin;
      fits.push_back(first_fit(stations.subspan(at, rejoin - at + 1), from));
    }
    from = fits.back().move.to;
  }
  return fits;
}

std::vector<Move> Fitter::moves_of(std::span<const Fit> fits, const Station& last, Motion motion) const {
  std::vector<Move> moves;
  for (const Fit& fit : fits) {
    if (fit.move.to != fit.from) moves.emplace_back(fit.move).motion = motion;
  }
  if (const Vec3 end = tip_at(last); !fits.empty() && end != fits.back().move.to) moves.push_back({motion, end});
  return moves;
}

std::vector<Move> Fitter::fit(std::span<const Station> stations, Motion motion) const {
  return moves_of(fits_of(stations, {}), stations.back(), motion);
}

}  // namespace cusp
