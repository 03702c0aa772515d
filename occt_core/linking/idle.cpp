#include "linking/idle.hpp"

#include <fmt/core.h>

#include "base/errors.hpp"
#include "base/text.hpp"
#include "linking/crossings.hpp"
#include "machine/cycle_time.hpp"

namespace cusp {
namespace {

/// Without a stock model, the gap must cover what roughing left as well.
double gap_of(const RouteSettings& settings, const HeightField* stock) {
  return settings.safety_gap.value_or(stock != nullptr ? 1 : 3);
}

double bottom_of(const ContactModel& contact, const RouteSettings& settings, const HeightField* stock) {
  return std::max(contact.floor(), stock != nullptr ? -kInfinity : settings.stock_top) + gap_of(settings, stock);
}

Vec3 at_height(const Vec3& place, double height) { return {place.x, place.y, height}; }

void append(const Vec3& from, const Move& move, std::vector<Move>& moves) {
  if (move.to != (moves.empty() ? from : moves.back().to)) moves.push_back(move);
}

}  // namespace

IdlePlanner::IdlePlanner(const ContactModel& contact, const RouteSettings& settings, const HeightField* stock)
    : settings_(settings),
      air_(contact, settings, stock, gap_of(settings, stock), bottom_of(contact, settings, stock)),
      low_air_(contact, settings, stock, std::min(settings.hop_gap, air_.gap()), contact.floor()) {}

/// Never downward, so that a height that was open stays so. A coordinate that one of `ends` has is kept to the last
/// bit.
Vec3 IdlePlanner::rounded(const Vec3& point, std::initializer_list<Vec3> ends) const {
  const double step = settings_.limits.resolution;
  Vec3 round = step * Vec3{std::round(point.x / step), std::round(point.y / step), std::ceil(point.z / step - 1e-6)};
  for (const Vec3& end : ends) {
    for (int axis = 0; axis < 3; ++axis) {
      if (std::abs(point[axis] - end[axis]) < 1e-9 || std::abs(round[axis] - end[axis]) < 1e-9) round[axis] = end[axis];
    }
  }
  return round;
}

double IdlePlanner::seconds_of(const Vec3& from, const std::vector<Move>& moves) const {
  Toolpath toolpath;
  std::tie(toolpath.start, toolpath.moves) = std::tie(from, moves);
  return 60 * minutes_of(settings_.machine, {&toolpath, 1});
}

bool IdlePlanner::may_stray(const Vec3& from, const Vec3& to) const {
  const int axes = (from.x != to.x ? 1 : 0) + (from.y != to.y ? 1 : 0) + (from.z != to.z ? 1 : 0);
  return !settings_.machine.straight_rapids && axes > 1 && std::min(from.z, to.z) < air_.plane();
}

bool IdlePlanner::is_clear(const Vec3& from, const Move& move) const {
  const double low = std::min(from.z, move.to.z) + 1e-6;
  if (low >= air_.plane()) return true;
  if (distance_xy(from, move.to) == 0) return move.to.z > from.z || air_.lowest(move.to) <= low;
  if (move.motion == Motion::kRapid && may_stray(from, move.to)) return air_.lowest_within(from, move.to, low) <= low;
  return air_.is_clear(from, move.to, 0.98);
}

void IdlePlanner::require_holder_clear(const Vec3& from, const Vec3& to) const {
  if (air_.is_holder_clear({from, to, {}})) return;
  throw UnsafeError(
      fmt::format("the shank or the holder would hit the stock on the way down to {}; give the tool more "
                  "flute or stick-out, or rough more first",
                  position_text(to)));
}

void IdlePlanner::require_clear(const Vec3& from, std::span<const Move> moves) const {
  for (std::size_t i = 0; i < moves.size(); ++i) {
    const Vec3& start = i == 0 ? from : moves[i - 1].to;
    if (moves[i].motion == Motion::kPlunge) require_holder_clear(start, moves[i].to);
    if (moves[i].motion == Motion::kPlunge || is_clear(start, moves[i])) continue;
    throw UnsafeError(fmt::format("the fast move to {} could come within {:g} mm of the part, the stock or a fixture",
                                  position_text(moves[i].to), air_.gap()));
  }
}

/// As much of `wanted` as the machine's travel is sure to allow, given that it allows `box`.
Box IdlePlanner::room_for(Box box, const Box& wanted) const {
  for (int axis = 0; axis < 2; ++axis) {
    const Interval& travel = settings_.machine.linear(axis).travel;
    if (const std::optional<Vec3>& zero = settings_.work_position) {
      const double step = settings_.limits.resolution;
      box.low[axis] = std::max(wanted.low[axis], travel.low - (*zero)[axis] + step);
      box.high[axis] = std::min(wanted.high[axis], travel.high - (*zero)[axis] - step);
    } else if (settings_.bounds.size()[axis] + 2 * (settings_.blank.cutter.radius + 3 * air_.gap()) <
               travel.high - travel.low) {
      std::tie(box.low[axis], box.high[axis]) = std::pair(wanted.low[axis], wanted.high[axis]);
    }
  }
  return box;
}

/// From the nearest open place down to the tip. Beside a wall that is not straight above it, but to one side.
Polyline IdlePlanner::entry_to(const Vec3& tip) const {
  constexpr int kDirections = 12;
  const auto above = [&](const Vec3& place, const ClearanceZone& air) {
    const Vec3 spot = rounded(place, {tip});
    return rounded(at_height(spot, std::max(tip.z, air.lowest(spot))), {spot, tip});
  };
  Polyline best{above(tip, air_), tip};
  if (length_of(best) < 2 * air_.gap()) return best;
  const Vec3 last = above(tip, low_air_), reach = 2 * air_.gap() * Vec3{1, 1, 1};
  const Box room = room_for({tip, tip}, {tip - reach, tip + reach});
  for (int i = 0; i < 2 * kDirections; ++i) {
    const double out = (i < kDirections ? 1.05 : 1.5) * air_.gap();
    const Vec3 place = tip + out * turned({1, 0, 0}, kUp, 2 * kPi * i / kDirections);
    if (room.distance_to(place) > 0 || out + last.z - tip.z >= length_of(best)) continue;
    Vec3 open = above(place, air_);
    open.z = std::max(open.z, last.z);
    const Polyline entry{open, last, tip};
    if (length_of(entry) < length_of(best) && low_air_.is_clear(open, last, 0.5)) best = entry;
  }
  return best;
}

std::vector<Move> IdlePlanner::hop(const Vec3& from, const Vec3& to, const Headings& headings) const {
  const auto is_open = [&](const Polyline& way) {
    for (std::size_t i = 1; i < way.size(); ++i) {
      if (!low_air_.is_clear(way[i - 1], way[i], 0.9)) return false;
    }
    return true;
  };
  Polyline way{from, to};
  if (!is_open(way)) way = taut_crossing(low_air_, from, to);
  if (headings.out != Vec3{} && headings.in != Vec3{}) {
    const double reach = std::min(2 * low_air_.gap(), distance(from, to) / 4);
    Polyline smooth{from, from + reach * headings.out};
    std::copy_if(way.begin(), way.end(), std::back_inserter(smooth), [&](const Vec3& corner) {
      return std::min(distance(corner, from), distance(corner, to)) > 2 * reach;
    });
    smooth.insert(smooth.end(), {to - reach * headings.in, to});
    if (smooth = with_round_corners(smooth, reach); is_open(smooth)) way = smooth;
  }
  std::vector<Move> moves;
  for (const Vec3& corner : way) append(from, {Motion::kLink, rounded(corner, {from, to}), {}, settings_.feed}, moves);
  append(from, {Motion::kPlunge, to, {}, settings_.plunge_feed}, moves);
  require_holder_clear(to, to);
  return moves;
}

Polyline IdlePlanner::quickest_crossing(const Vec3& from, const Vec3& to) const {
  const Machine& machine = settings_.machine;
  // A rapid move is easier to read, and to slow down at the panel, so a fast feed must gain a little to be chosen.
  const auto seconds_for = [&](const Polyline& way, bool as_rapids) {
    double seconds = rapid_seconds(machine, way.front() - from) + rapid_seconds(machine, to - way.back());
    for (std::size_t i = 1; i < way.size(); ++i) {
      const Vec3 leg = way[i] - way[i - 1];
      const bool fed = !as_rapids && may_stray(way[i - 1], way[i]);
      seconds += fed ? 1.05 * straight_seconds(machine, leg, settings_.fast_feed) : rapid_seconds(machine, leg);
    }
    return seconds;
  };
  const Polyline taut = taut_crossing(air_, from, to);
  const std::vector<Polyline> over = straightened(taut, air_.plane());
  Polyline best;
  double least = kInfinity;
  const auto consider = [&](const Polyline& way, bool as_rapids) {
    if (seconds_for(way, as_rapids) < least) std::tie(least, best) = std::pair(seconds_for(way, as_rapids), way);
  };
  for (const Polyline& way : over) consider(way, false);
  if (!machine.straight_rapids && seconds_for(over.front(), true) < least) {
    const double height = std::max({from.z, to.z, air_.lowest_within(from, to)});
    consider({at_height(from, height), at_height(to, height)}, true);
  }
  Box ends;
  for (const Vec3& end : {from, to}) ends.add(end);
  const auto could_gain = [&](const Polyline& way) { return seconds_for(way, false) < least; };
  for (const Polyline& way : detours(air_, taut, room_for(ends, settings_.bounds), could_gain)) consider(way, false);
  return best;
}

std::vector<Move> IdlePlanner::moves_through(const Vec3& from, const Polyline& crossing, const Polyline& entry) const {
  std::vector<Move> moves;
  for (const Vec3& corner : crossing) {
    const Vec3 last = moves.empty() ? from : moves.back().to;
    Move move{Motion::kRapid, rounded(corner, {from, entry.front()})};
    if (may_stray(last, move.to) && !is_clear(last, move)) move = {Motion::kLink, move.to, {}, settings_.fast_feed};
    append(from, move, moves);
  }
  // To stop for a short drop would take longer than to feed through it.
  const double drop = crossing.back().z - entry.front().z;
  const bool is_short = 60 * drop / settings_.plunge_feed < rapid_seconds(settings_.machine, drop * kUp);
  if (!is_short) append(from, {Motion::kRapid, entry.front()}, moves);
  for (std::size_t i = entry.size() == 2 ? 1 : 0; i < entry.size(); ++i) {
    append(from, {Motion::kPlunge, entry[i], {}, settings_.plunge_feed}, moves);
  }
  return moves;
}

std::vector<Move> IdlePlanner::link(const Vec3& from, const Vec3& to, const Headings& headings) const {
  std::vector<Move> low;
  double low_seconds = kInfinity;
  const auto try_hop = [&](double rival) {
    const double apart = distance(from, to);
    if (!settings_.local || apart > kLongestHop || 60 * apart / settings_.feed >= rival || low_seconds < kInfinity)
      return;
    low = hop(from, to, headings);
    low_seconds = seconds_of(from, low);
  };
  // Any other way feeds down from the gap, so a hop that takes less than that has no rival.
  const Polyline entry = entry_to(to);
  const double entering = 60 * length_of(entry) / settings_.plunge_feed;
  try_hop(entering);
  if (low_seconds <= entering) return low;

  const double plane = std::max({air_.plane(), from.z, entry.front().z});
  const Polyline on_plane{at_height(from, plane), at_height(entry.front(), plane)};
  std::vector<Move> moves =
      moves_through(from, settings_.local ? quickest_crossing(from, entry.front()) : on_plane, entry);
  const double seconds = seconds_of(from, moves);
  try_hop(seconds);
  if (low_seconds <= seconds) return low;
  require_clear(from, moves);
  return moves;
}

void IdlePlanner::go_to(Toolpath& toolpath, const Vec3& tip) const {
  std::vector<Move>& moves = toolpath.moves;
  if (moves.empty()) {
    const Polyline entry = entry_to(tip);
    // A step more keeps the toolpath from being empty when the tip is itself above everything.
    const double height = std::max(air_.plane(), entry.front().z + settings_.limits.resolution);
    toolpath.start = rounded(at_height(entry.front(), height), {entry.front()});
    moves = moves_through(toolpath.start, {toolpath.start}, entry);
    return require_clear(toolpath.start, moves);
  }
  const std::vector<Move> more = link(moves.back().to, tip);
  moves.insert(moves.end(), more.begin(), more.end());
}

void IdlePlanner::leave(Toolpath& toolpath) const {
  const Vec3 end = toolpath.before(toolpath.moves.size());
  append(end, {Motion::kRapid, rounded(at_height(end, std::max(end.z, air_.plane())), {end})}, toolpath.moves);
}

}  // namespace cusp
