#include "linking/tool_life.hpp"

#include <fmt/core.h>

#include <cstdint>

#include "base/errors.hpp"
#include "linking/idle.hpp"
#include "linking/track.hpp"
#include "machine/cycle_time.hpp"
#include "stock/height_field.hpp"

namespace cusp {
namespace {

enum class Where : std::uint8_t { kInAir, kAtSeam, kInPass };

/// A place at which the cutter could be changed. What lies between `leave` and `resume` is an idle move, and is
/// dropped.
struct Break {
  Where where = Where::kInAir;
  double leave = 0, resume = 0;
  double worn_before = 0, worn_after = 0;  ///< by all of the toolpath up to each
  double seconds = 0;                      ///< that it adds, beside the change itself
};

class Splitter {
 public:
  Splitter(const Task& task, const Toolpath& toolpath, const RouteSettings& settings, bool finishes)
      : task_(task), path_(toolpath), settings_(settings), track_(task, toolpath, settings), finishes_(finishes) {
    const std::vector<double> seconds = move_seconds(settings.machine, toolpath);
    for (std::size_t i = 0; i < seconds.size(); ++i) {
      times_.push_back(times_.back() + seconds[i]);
      wears_.push_back(wears_.back() + (path_.moves[i].motion == Motion::kRapid ? 0 : seconds[i]));
    }
  }

  /// The way down and the leads wear a cutter too, by an amount that is known only once they are planned. So a reserve
  /// is kept for them, and raised until every tour is within the life.
  Tours run(Progress& progress) const {
    const Life& life = settings_.life;
    for (double reserve = 0;;) {
      const std::vector<Break> chosen = best_breaks(reserve, progress);
      Tours tours = build(chosen, progress);
      double over = -kInfinity;
      for (const Toolpath& tour : tours.toolpaths) {
        const double before = &tour == tours.toolpaths.data() && !tours.begins_new ? life.used : 0;
        over = std::max(over, before + wear_of(settings_.machine, tour) - life.seconds);
      }
      if (over <= 0) return tours;
      reserve += std::max(over, reserve / 2) + life.seconds / 1000;
    }
  }

 private:
  double lead_seconds() const { return 60 * track_.lead_length() / settings_.feed; }
  bool is_cut(std::size_t move) const { return path_.moves[move].motion == Motion::kCut; }
  bool is_fast(std::size_t move) const {
    const Move& at = path_.moves[move];
    return at.motion == Motion::kRapid || (at.motion == Motion::kLink && at.feed > settings_.feed);
  }

  /// To the tool-change position if its place is known, and otherwise to above everything.
  double way_out(const Vec3& tip) const {
    const Vec3 above{tip.x, tip.y, path_.start.z};
    return rapid_seconds(settings_.machine, above - tip) +
           rapid_seconds(settings_.machine, settings_.home().value_or(above) - above);
  }

  Break break_at(Where where, std::size_t leave, std::size_t resume) const {
    const double seconds =
        way_out(path_.before(leave)) + way_out(path_.before(resume)) - times_[resume] + times_[leave];
    return {where, track_.start_of(leave), track_.start_of(resume), wears_[leave], wears_[resume], seconds};
  }

  /// In the fast moves before a pass, or else at the top of its hop, or else where the tool comes along the surface.
  Break break_before(std::size_t opening) const {
    std::size_t first = opening, last = opening;
    while (first > 0 && !is_cut(first - 1)) --first;
    while (last < path_.moves.size() && !is_cut(last)) ++last;
    std::size_t top = first;
    for (std::size_t i = first; i < last; ++i) {
      if (path_.moves[i].to.z > path_.before(top).z) top = i + 1;
    }
    if (top == first || top == last) return break_at(Where::kAtSeam, opening, opening);
    std::size_t leave = top, resume = top;
    while (leave > first && is_fast(leave - 1)) --leave;
    while (resume < last && is_fast(resume)) ++resume;
    return break_at(Where::kInAir, leave, resume);
  }

  Break break_when_worn(double wear) const {
    const std::size_t move = std::upper_bound(wears_.begin(), wears_.end(), wear) - wears_.begin() - 1;
    const double share = (wear - wears_[move]) / (wears_[move + 1] - wears_[move]);
    const double place = std::lerp(track_.start_of(move), track_.start_of(move + 1), share);
    return {Where::kInPass, place, place, wear, wear, 2 * way_out(path_.moves[move].to)};
  }

  /// The wear of a tour, with its leads if it begins or ends on the surface.
  double wear_between(const Break& from, const Break& to) const {
    const int leads = (from.where != Where::kInAir ? 2 : 0) + (to.where != Where::kInAir ? 1 : 0);
    return to.worn_before - from.worn_after + leads * lead_seconds();
  }

  /// In order, with the start first and the end last.
  std::vector<Break> candidates(double life) const {
    constexpr double kPlacesInALife = 200;
    std::vector<Break> breaks{{}};
    const auto divide_up_to = [&](const Break& next) {
      const Break last = breaks.back();
      const double wear = next.worn_before - last.worn_after;
      const int pieces = wear_between(last, next) > life ? pieces_of(wear, life / kPlacesInALife) : 1;
      for (int i = 1; i < pieces; ++i) breaks.push_back(break_when_worn(last.worn_after + wear * i / pieces));
      breaks.push_back(next);
    };
    // The rows of a finishing zigzag come joined as one pass, but each is a pass to the eye.
    const auto add = [&](const Break& next) {
      if (finishes_ && wear_between(breaks.back(), next) > life) {
        for (const std::size_t turn : track_.turns_between(breaks.back().resume, next.leave))
          divide_up_to(break_at(Where::kAtSeam, turn, turn));
      }
      divide_up_to(next);
    };
    bool has_cut = false;
    for (std::size_t i = 0; i < path_.moves.size(); ++i) {
      if (path_.moves[i].opens_pass && has_cut) {
        if (const Break next = break_before(i); next.leave > breaks.back().resume) add(next);
      }
      has_cut = has_cut || is_cut(i);
    }
    add(break_at(Where::kInAir, path_.moves.size(), path_.moves.size()));
    return breaks;
  }

  /// The shortest path through the candidates, by Beasley's split. It holds the start only if a new cutter begins
  /// there.
  std::vector<Break> best_breaks(double reserve, Progress& progress) const {
    constexpr double kChange = 1e9, kSplit = 1e5, kSeam = 20;  // in seconds, so that each outweighs those after it
    const double life = settings_.life.seconds - reserve;
    if (life < 8 * lead_seconds() || life < reserve) {
      throw InputError(
          fmt::format("a tool-life of {:g} minutes is too short: the cutter would spend it coming and going",
                      settings_.life.seconds / 60));
    }
    const std::vector<Break> breaks = candidates(life);
    struct Best {
      double cost = kInfinity;
      std::ptrdiff_t before = -1;  // -1 is the cutter that is there already
    };
    std::vector<Best> best(breaks.size());
    best[0].cost = kChange;
    for (std::ptrdiff_t to = 1; to < std::ssize(breaks); ++to) {
      progress.check();
      const Break& at = breaks[to];
      const double cost =
          kChange + at.seconds + (at.where == Where::kInPass ? kSplit : 0) + (at.where == Where::kAtSeam ? kSeam : 0);
      if (settings_.life.used + wear_between(breaks[0], at) <= life) best[to] = {cost, -1};
      for (std::ptrdiff_t from = to - 1; from >= 0 && at.worn_before - breaks[from].worn_after <= life; --from) {
        const double wear = wear_between(breaks[from], at);
        // What is left of the last cutter serves the next operation.
        const double spent = to + 1 == std::ssize(breaks) ? settings_.machine.tool_change.seconds * wear / life : 0;
        if (wear <= life && best[from].cost + cost + spent < best[to].cost)
          best[to] = {best[from].cost + cost + spent, from};
      }
    }
    std::vector<Break> chosen;
    for (std::ptrdiff_t at = best.back().before; at >= 0; at = best[at].before) chosen.push_back(breaks[at]);
    return {chosen.rbegin(), chosen.rend()};
  }

  Tours build(std::span<const Break> breaks, Progress& progress) const {
    Tours tours{{settings_.blank}, !breaks.empty() && breaks.front().leave == 0};
    if (tours.begins_new) breaks = breaks.subspan(1);
    std::optional<HeightField> stock;
    if (settings_.stock != nullptr && !breaks.empty()) stock = *settings_.stock;
    const IdlePlanner idle(task_.contact, settings_, stock ? &*stock : nullptr);
    const auto add = [&](const std::vector<Move>& more) {
      std::vector<Move>& moves = tours.toolpaths.back().moves;
      moves.insert(moves.end(), more.begin(), more.end());
    };
    tours.toolpaths.back().start = path_.start;
    double place = 0;
    for (const Break& at : breaks) {
      const Handover handover = at.where == Where::kInAir
                                    ? Handover{at.leave, at.resume, {}, {}, path_.before(track_.move_at(at.resume))}
                                    : track_.overlapping(at.leave, finishes_);
      add(track_.between(place, handover.leave));
      add(handover.lead_out);
      idle.leave(tours.toolpaths.back());
      if (stock) stock->cut(tours.toolpaths.back(), progress);
      idle.go_to(tours.toolpaths.emplace_back(settings_.blank), handover.entry);
      add(handover.lead_in);
      place = handover.resume;
      tours.split_passes += at.where == Where::kInPass ? 1 : 0;
    }
    add(track_.between(place, track_.start_of(path_.moves.size())));
    return tours;
  }

  const Task& task_;
  const Toolpath& path_;
  const RouteSettings& settings_;
  Track track_;
  bool finishes_;
  std::vector<double> times_{0}, wears_{0};  // at the start of each move
};

}  // namespace

double wear_of(const Machine& machine, const Toolpath& toolpath) {
  const std::vector<double> seconds = move_seconds(machine, toolpath);
  double wear = 0;
  for (std::size_t i = 0; i < seconds.size(); ++i) wear += toolpath.moves[i].motion == Motion::kRapid ? 0 : seconds[i];
  return wear;
}

Tours tours_of(const Task& task, const Toolpath& toolpath, const RouteSettings& settings, bool finishes,
               Progress& progress) {
  if (settings.life.used + wear_of(settings.machine, toolpath) <= settings.life.seconds) return {{toolpath}};
  progress.begin("changing worn tools");
  return Splitter(task, toolpath, settings, finishes).run(progress);
}

}  // namespace cusp
