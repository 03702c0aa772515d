#include "operations/multiaxis/swivel_fitting.hpp"

#include "base/parallel.hpp"

namespace cusp {
namespace {

constexpr double kLongestTurn = 5, kLargestLag = 0.5;  // degrees: in one move, and off a posture's turns
constexpr std::size_t kPiece = 2048;                   // postures for one thread

/// With more postures where the axes turn, since the tool swings wide of a straight way between two.
Postures divided(const MultiaxisContext& context, std::span<const Posture> postures) {
  const Cutter& cutter = context.tool.cutter();
  Postures all{postures.front()};
  for (std::size_t i = 1; i < postures.size(); ++i) {
    const Posture &from = postures[i - 1], &to = postures[i];
    const Stance start = context.stance_of(from), end = context.stance_of(to);
    double lever = 2 * cutter.radius;
    if (!context.swivel.holds_tip())
      lever += distance(to.point, context.route.blank.mounting.pivot) + context.route.blank.mounting.tool_length;
    const double error = context.finish.chord_error() / 2;
    int pieces = pieces_of(largest_turn(from.turns, to.turns), std::min(1.0, std::sqrt(4 * error / lever) / kDegree));
    if (!cutter.is_ball() && !cutter.is_wheel) {
      // Near the dead centre, a small swing of the axis rolls the contact far round the rim.
      const double roll = distance(unit(across(from.normal, start.axis)), unit(across(to.normal, end.axis)));
      pieces = std::max(pieces, pieces_of(roll, 0.03));
    }
    for (int k = 1; k < pieces; ++k) {
      const double t = 1.0 * k / pieces;
      const Vec3 normal = unit(lerp(from.normal, to.normal, t));
      const Vec3 core = lerp(from.point + cutter.corner() * from.normal, to.point + cutter.corner() * to.normal, t);
      all.push_back({core - cutter.corner() * normal, normal, lerp(from.turns, to.turns, t), to.feed});
    }
    all.push_back(to);
  }
  return all;
}

class SwivelFitter {
 public:
  SwivelFitter(const MultiaxisContext& context, Postures postures) : context_(context), postures_(std::move(postures)) {
    for (const Posture& posture : postures_) stances_.push_back(context.stance_of(posture));
  }

  std::vector<Cut> fit() const {
    std::vector<Cut> cuts;
    Cut cut = cut_from(0);
    for (std::size_t at = 0; at + 1 < postures_.size();) {
      const Waypoint from = cut.end();
      std::size_t last = furthest(at, from);
      Waypoint to = waypoint(last);
      bool is_clear = context_.is_clear(from, to);
      while (!is_clear && last > at + 1) {
        to = waypoint(last = (at + last) / 2);
        is_clear = (last == at + 1 || fits(at, from, last, to)) && context_.is_clear(from, to);
      }
      at = last;
      if (!is_clear) {
        if (!cut.moves.empty()) cuts.push_back(std::move(cut));
        cut = cut_from(at);
      } else if (to != from) {
        cut.moves.push_back(
            context_.move_to(to, Motion::kCut, postures_[at].feed > 0 ? postures_[at].feed : context_.route.feed));
        cut.last_normal = postures_[at].normal;
      }
    }
    if (!cut.moves.empty() || (postures_.size() == 1 && context_.is_clear(cut.start, cut.start)))
      cuts.push_back(std::move(cut));
    return cuts;
  }

 private:
  Waypoint waypoint(std::size_t i) const {
    return context_.waypoint_of(stances_[i], postures_[i].turns, postures_[i].normal);
  }
  Cut cut_from(std::size_t i) const { return {waypoint(i), {}, postures_[i].normal, postures_[i].normal}; }

  bool fits(std::size_t first, const Waypoint& from, std::size_t last, const Waypoint& to) const {
    const Finish& finish = context_.finish;
    const Cutter& cutter = context_.tool.cutter();
    if (largest_turn(from.turns, to.turns) > kLongestTurn) return false;
    const Vec3 &start = stances_[first].centre, &end = stances_[last].centre;
    // A wide strip bears more straying than a ball's track does.
    const double sideways =
        std::max(finish.fit_width(cutter.corner()), finish.fit_depth()) * (cutter.is_ball() || cutter.is_wheel ? 1 : 4);
    double reached = 0;
    for (std::size_t i = first + 1; i < last; ++i) {
      const Posture& posture = postures_[i];
      if (posture.feed != postures_[last].feed) return false;
      const double t = distance(start, end) > 1e-3 ? nearest_fraction(stances_[i].centre, start, end)
                                                   : static_cast<double>(i - first) / static_cast<double>(last - first);
      const Waypoint passed = context_.swivel.between(from, to, t);
      if (t < reached - 1e-3 || largest_turn(passed.turns, posture.turns) > kLargestLag) return false;
      reached = t;
      const Stance stance = context_.swivel.stance_at(passed, cutter);
      const Vec3 miss = stance.centre - context_.tool.offset_for(posture.normal, stance.axis) - posture.point;
      const double height = dot(miss, posture.normal);
      const Vec3 aside = t > 0 && t < 1 ? across(miss, unit(end - start)) : miss;
      if (height < -finish.fit_depth() || height > finish.fit_height() || norm(aside) > sideways) return false;
    }
    return true;
  }

  /// Doubles the reach, and then bisects. The end is tried unrounded, which is quicker.
  std::size_t furthest(std::size_t first, const Waypoint& from) const {
    std::size_t good = first + 1, bad = postures_.size();
    for (std::size_t last = first + 2; last > good && last < bad;) {
      (fits(first, from, last, {context_.tool.tip_of(stances_[last]), postures_[last].turns}) ? good : bad) = last;
      last = bad == postures_.size() ? std::min(2 * good - first, bad - 1) : (good + bad) / 2;
    }
    while (good > first + 1 && !fits(first, from, good, waypoint(good))) good -= 1 + (good - first) / 8;
    return good;
  }

  const MultiaxisContext& context_;
  Postures postures_;
  std::vector<Stance> stances_;
};

}  // namespace

std::vector<Cut> fit_cuts(const MultiaxisContext& context, const std::vector<Postures>& passes, Progress& progress) {
  std::vector<std::span<const Posture>> pieces;
  for (const Postures& pass : passes) {
    for (std::size_t first = 0; first == 0 || first + 1 < pass.size(); first += kPiece)
      pieces.push_back(std::span(pass).subspan(first, std::min(kPiece + 1, pass.size() - first)));
  }
  std::vector<Cut> cuts;
  for (Cut& cut : parallel_collect<Cut>(pieces.size(), 1, progress, [&](std::size_t i, std::vector<Cut>&found) {
         found = SwivelFitter(context, divided(context, pieces[i])).fit();
       })) {
    if (cuts.empty() || cuts.back().end() != cut.start) {
      cuts.push_back(std::move(cut));
      continue;
    }
    cuts.back().moves.insert(cuts.back().moves.end(), cut.moves.begin(), cut.moves.end());
    cuts.back().last_normal = cut.last_normal;
  }
  return cuts;
}

}  // namespace cusp
