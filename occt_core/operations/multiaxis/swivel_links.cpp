#include "operations/multiaxis/swivel_links.hpp"

#include <fmt/core.h>

#include <utility>
#include "base/errors.hpp"

#include "base/parallel.hpp"
#include "base/text.hpp"
#include "linking/idle.hpp"

namespace cusp {
namespace {

constexpr double kLinkTurn = 5, kLongestLowTurn = 200;  // degrees: in one move, and in a hop at the cutting feed

/// The direction in which the tool leaves the work, in the machine's own axes.
Vec3 way_out(const MultiaxisContext& context) {
  return context.tool.cutter().is_wheel ? pole_of(0) : context.route.machine.spindle;
}

/// The end of a cut, and the places straight out from it.
struct Exit {
  Waypoint on_part, lifted;  // the second is just off the surface, if there is room
  Stance stance;             // there
  Vec3 out;
  double clear = 0;  // how far out it keeps the safety gap
  double far = 0;    // how far out all of the tool is beyond everything
};

class Linker {
 public:
  explicit Linker(const MultiaxisContext& context)
      : context_(context),
        around_(context.tool.surroundings()),
        gap_(context.route.safety_gap.value_or(context.stock != nullptr ? 1 : 3)) {
    const Cutter& cutter = context.tool.cutter();
    double width = cutter.is_wheel ? cutter.radius : cutter.corner();
    for (const Collar& collar : cutter.collars) width = cutter.is_wheel ? std::max(width, collar.radius) : width;
    orbit_ = around_.size + around_.allowance + width + 1.5 * std::max(gap_, around_.gap);
  }

  Exit exit_of(const Cut& cut, bool at_end) const {
    const Cutter& cutter = context_.tool.cutter();
    Exit exit;
    exit.on_part = exit.lifted = at_end ? cut.end() : cut.start;
    const RotaryAngles& turns = exit.on_part.turns;
    exit.stance = context_.swivel.stance_at(exit.on_part, cutter);
    exit.out = context_.swivel.frame_at(turns).outward(way_out(context_));
    // A slanting lead leaves no mark where the tool would otherwise dwell.
    if (const std::size_t count = cut.moves.size(); count > 0 && context_.route.machine.has_y) {
      const Vec3 inner = !at_end ? cut.moves[0].to : (count > 1 ? cut.moves[count - 2].to : cut.start.tip);
      const Vec3 normal = at_end ? cut.last_normal : cut.first_normal;
      const Vec3 lead = 3 * unit(across(exit.on_part.tip - inner, normal)) + normal;
      const Stance stance{exit.stance.centre + context_.route.hop_gap * lead, exit.stance.axis};
      const Waypoint lifted = context_.waypoint_of(stance, turns);
      if (context_.is_clear(exit.on_part, lifted) &&
          context_.is_clear(lifted, context_.waypoint_of({stance.centre + orbit_ * exit.out, stance.axis}, turns)))
        std::tie(exit.lifted, exit.stance) = std::pair(lifted, stance);
    }
    exit.far = std::max(orbit_ - dot(exit.stance.centre - around_.middle, exit.out), gap_);
    // From the outside in, since only what lies further out can bar the way.
    exit.clear = exit.far;
    for (double height = exit.far;
         (height /= 1.3) > gap_ && keeps_gap(out_by(exit, height), out_by(exit, exit.clear), gap_);)
      exit.clear = height;
    return exit;
  }

  /// From the first waypoint of a toolpath, which is beyond everything, to the part.
  std::pair<Waypoint, std::vector<Move>> entry(const Exit& to) const {
    Waypoint start = out_by(to, to.far);
    std::vector<Move> moves;
    if (context_.swivel.holds_tip() && context_.route.machine.starts_level) {
      const Waypoint turned = start;
      start = on_orbit(to, {});
      if (!cross(start, turned, true, Motion::kRapid, gap_, moves)) refuse(to);
    }
    come_in(to, to.far, moves);
    return {start, moves};
  }

  std::vector<Move> departure(const Exit& from) const {
    std::vector<Move> moves;
    back_out(from, from.far, moves);
    return moves;
  }

  std::vector<Move> link(const Exit& from, const Exit& to) const {
    const double hop = context_.route.hop_gap, clear = std::max(from.clear, to.clear), far = std::max(from.far, to.far);
    const bool may_hop = distance(from.stance.centre, to.stance.centre) <= kLongestHop &&
                         largest_turn(from.on_part.turns, to.on_part.turns) <= kLongestLowTurn;
    std::vector<Move> crossing;
    const auto crosses = [&](double height) {
      const bool is_fast = height >= clear;
      for (const bool round : {false, true}) {
        crossing.clear();
        if (context_.swivel.holds_tip() ? (round ? !is_fast : height == far) : !round) continue;
        if (cross(out_by(from, height), out_by(to, height), round, is_fast ? Motion::kRapid : Motion::kLink,
                  is_fast ? gap_ : hop / 2, crossing))
          return true;
      }
      return false;
    };
    double height = !context_.route.local ? far : (may_hop ? hop : clear);
    while (height < far && !crosses(height)) height = height < clear ? std::min(2 * height, clear) : 1.5 * height;
    if (height >= far && !crosses(height = far)) {
      // By way of the top, where nothing can be below the table.
      const std::vector<RotaryAngles> level = context_.swivel.turns_for(kUp, from.on_part.turns);
      const Waypoint top = on_orbit(from, level.empty() ? from.on_part.turns : level[0]);
      crossing.clear();
      if (!cross(out_by(from, far), top, true, Motion::kRapid, gap_, crossing) ||
          !cross(top, out_by(to, far), true, Motion::kRapid, gap_, crossing))
        refuse(to);
    }
    std::vector<Move> moves;
    back_out(from, height, moves);
    moves.insert(moves.end(), crossing.begin(), crossing.end());
    come_in(to, height, moves);
    return moves;
  }

 private:
  [[noreturn]] void refuse(const Exit& exit) const {
    throw UnsafeError(fmt::format("no safe way was found to or from {} at {}", position_text(exit.on_part.tip),
                                  context_.swivel.text_of(exit.on_part.turns)));
  }

  Waypoint out_by(const Exit& exit, double height) const {
    return context_.waypoint_of({exit.stance.centre + height * exit.out, exit.stance.axis}, exit.on_part.turns);
  }

  /// Beyond everything, at other turns. A wheel keeps its height.
  Waypoint on_orbit(const Exit& exit, const RotaryAngles& turns) const {
    const double height = context_.tool.cutter().is_wheel ? exit.stance.centre.z - around_.middle.z : 0;
    const Vec3 centre =
        around_.middle + context_.swivel.frame_at(turns).outward(orbit_ * way_out(context_)) + height * kUp;
    return context_.waypoint_of({centre, context_.swivel.axis_at(turns)}, turns);
  }

  bool keeps_gap(const Waypoint& from, const Waypoint& to, double gap) const {
    return !context_.is_near_stock(from, to, gap) && context_.is_clear(from, to, gap);
  }

  /// Straight, or else `round` the middle as the table turns.
  bool cross(const Waypoint& from, const Waypoint& to, bool round, Motion motion, double gap,
             std::vector<Move>& moves) const {
    const Swivel& swivel = context_.swivel;
    const Vec3 start = swivel.stance_at(from, context_.tool.cutter()).centre - around_.middle,
               end = swivel.stance_at(to, context_.tool.cutter()).centre - around_.middle;
    const Vec3 first = swivel.frame_at(from.turns).inward(start), last = swivel.frame_at(to.turns).inward(end);
    const int pieces = pieces_of(largest_turn(from.turns, to.turns), kLinkTurn);
    Waypoint at = from;
    for (int i = 1; i <= pieces; ++i) {
      const double t = 1.0 * i / pieces;
      const RotaryAngles turns = lerp(from.turns, to.turns, t);
      const Vec3 place = round ? swivel.frame_at(turns).outward(lerp(first, last, t)) : lerp(start, end, t);
      const Waypoint next =
          i == pieces ? to : context_.waypoint_of({around_.middle + place, swivel.axis_at(turns)}, turns);
      if (!keeps_gap(at, next, gap)) return false;
      if (next != at)
        moves.push_back(
            context_.move_to(next, motion, motion == Motion::kRapid ? context_.route.fast_feed : context_.route.feed));
      at = next;
    }
    return true;
  }

  /// From the part outward, with the motion of the way to each.
  std::vector<std::pair<Waypoint, Motion>> ladder(const Exit& exit, double height) const {
    std::vector<std::pair<Waypoint, Motion>> rungs{{exit.on_part, Motion::kLink}};
    for (const auto& rung :
         {std::pair(exit.lifted, Motion::kLink), std::pair(out_by(exit, std::min(height, exit.clear)), Motion::kPlunge),
          std::pair(out_by(exit, height), Motion::kRapid)}) {
      if (rung.first == rungs.back().first) continue;
      if (!context_.is_way_out_clear(rungs.back().first, rung.first)) refuse(exit);
      rungs.push_back(rung);
    }
    return rungs;
  }

  void back_out(const Exit& exit, double height, std::vector<Move>& moves) const {
    for (const auto& [to, motion] : ladder(exit, height)) {
      const bool is_fast = motion == Motion::kRapid;
      if (to != exit.on_part)
        moves.push_back(context_.move_to(to, is_fast ? motion : Motion::kLink,
                                         is_fast ? context_.route.fast_feed : context_.route.feed));
    }
  }

  void come_in(const Exit& exit, double height, std::vector<Move>& moves) const {
    const auto rungs = ladder(exit, height);
    for (std::size_t i = rungs.size() - 1; i > 0; --i) {
      const Motion motion = rungs[i].second;
      moves.push_back(
          context_.move_to(rungs[i - 1].first, motion,
                           motion == Motion::kRapid ? context_.route.fast_feed : context_.route.plunge_feed));
    }
  }

  const MultiaxisContext& context_;
  const Surroundings& around_;
  double gap_, orbit_ = 0;
};

/// The whole turns to add to a cut on one axis, and how many of its moves then stay within the travel.
std::pair<double, std::size_t> best_winding(const Cut& cut, std::size_t axis, const Interval& travel, double previous) {
  const double start = cut.start.turns[axis], nearest = std::round((previous - start) / 360);
  const double fewest = std::ceil((travel.low - 1e-6 - start) / 360),
               most = std::floor((travel.high + 1e-6 - start) / 360);
  std::pair<double, std::size_t> best{0, 0};
  bool is_first = true;
  for (const double turns : {nearest, nearest - 1, nearest + 1, fewest, most}) {
    const double added = 360 * std::clamp(turns, fewest, std::max(fewest, most));
    if (!std::isfinite(added)) continue;
    const auto beyond = std::find_if(cut.moves.begin(), cut.moves.end(), [&](const Move& move) {
      return move.turns[axis] + added < travel.low - 1e-6 || move.turns[axis] + added > travel.high + 1e-6;
    });
    const std::size_t count = beyond - cut.moves.begin();
    if (std::exchange(is_first, false) || count > best.second) best = {added, count};
  }
  return best;
}

}  // namespace

std::vector<Cut> wound(const Swivel& swivel, std::vector<Cut> cuts) {
  std::vector<Cut> all;
  RotaryAngles previous{};
  for (Cut& cut : cuts) {
    for (bool goes_on = true; goes_on;) {
      std::size_t within = cut.moves.size();
      for (std::size_t axis = 0; axis < swivel.rotaries().size(); ++axis) {
        const auto [added, count] = best_winding(cut, axis, swivel.rotaries()[axis].travel, previous[axis]);
        cut.start.turns[axis] += added;
        for (Move& move : cut.moves) move.turns[axis] += added;
        within = std::min(within, count);
      }
      // A move that straddles both ends of a travel of one turn is left out.
      const bool skips = within == 0 && !cut.moves.empty();
      const auto parting = cut.moves.begin() + static_cast<std::ptrdiff_t>(skips ? 1 : within);
      Cut done{cut.start, {cut.moves.begin(), parting}, cut.first_normal, cut.last_normal};
      cut.moves.erase(cut.moves.begin(), parting);
      cut.start = done.end();
      goes_on = !cut.moves.empty();
      if (goes_on) done.last_normal = cut.first_normal = done.moves.back().axis;
      if (skips) continue;
      previous = done.end().turns;
      all.push_back(std::move(done));
    }
  }
  return all;
}

Toolpath link_cuts(const MultiaxisContext& context, const std::vector<Cut>& cuts, Progress& progress) {
  const Linker linker(context);
  const std::vector<Exit> exits = parallel_map(2 * cuts.size(), 4, progress,
                                               [&](std::size_t i) { return linker.exit_of(cuts[i / 2], i % 2 == 1); });
  const std::vector<std::vector<Move>> links = parallel_map(cuts.size(), 2, progress, [&](std::size_t i) {
    return i + 1 < cuts.size() ? linker.link(exits[2 * i + 1], exits[2 * i + 2]) : linker.departure(exits.back());
  });
  Toolpath toolpath = context.route.blank;
  Waypoint start;
  std::tie(start, toolpath.moves) = linker.entry(exits.at(0));
  std::tie(toolpath.swivels, toolpath.start, toolpath.start_turns, toolpath.start_axis) =
      std::tuple(true, start.tip, start.turns, context.swivel.axis_at(start.turns));
  for (std::size_t i = 0; i < cuts.size(); ++i) {
    for (const std::vector<Move>* moves : {&cuts[i].moves, &links[i]})
      toolpath.moves.insert(toolpath.moves.end(), moves->begin(), moves->end());
  }
  return toolpath;
}

}  // namespace cusp
