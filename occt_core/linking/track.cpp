#include "linking/track.hpp"

#include <fmt/core.h>

#include <utility>

#include "base/errors.hpp"
#include "base/text.hpp"
#include "toolpath/clearance.hpp"

namespace cusp {

Track::Track(const Task& task, const Toolpath& toolpath, const RouteSettings& settings)
    : task_(task),
      path_(toolpath),
      resolution_(settings.limits.resolution),
      feed_(settings.feed),
      lead_(std::clamp(task.radius(), 200 * resolution_, std::max(3.0, 200 * resolution_))),
      starts_{0} {
  for (std::size_t i = 0; i < path_.moves.size(); ++i) starts_.push_back(starts_.back() + Span(path_, i).length());
}

std::size_t Track::move_at(double place) const {
  return std::upper_bound(starts_.begin() + 1, starts_.end() - 1, place) - starts_.begin() - 1;
}

Vec3 Track::rounded(const Vec3& point) const {
  const Vec3 steps = point / resolution_;
  return resolution_ * Vec3{std::round(steps.x), std::round(steps.y), std::round(steps.z)};
}

double Track::share_at(std::size_t move, double place) const {
  if (place >= starts_[move + 1]) return 1;
  return place <= starts_[move] ? 0 : (place - starts_[move]) / (starts_[move + 1] - starts_[move]);
}

Vec3 Track::point_at(double place) const {
  const std::size_t move = move_at(place);
  const double share = share_at(move, place);
  if (share == 0 || share == 1) return path_.before(share == 0 ? move : move + 1);
  return rounded(Span(path_, move).at(share));
}

std::vector<std::size_t> Track::turns_between(double from, double to) const {
  constexpr double kBack = -0.8;  // the cosine between the ways there and on
  const double look = std::max(4 * task_.radius(), 6 * task_.step());
  std::vector<std::size_t> turns;
  double sharpest = 0;
  for (std::size_t i = move_at(from + look) + 1; i < path_.moves.size() && starts_[i] < to - look; ++i) {
    const Vec3& at = path_.before(i);
    const double cosine = dot(unit(at - point_at(starts_[i] - look)), unit(point_at(starts_[i] + look) - at));
    if (cosine > kBack) continue;
    const bool is_another = turns.empty() || starts_[i] > starts_[turns.back()] + look;
    if (is_another) turns.push_back(i);
    if (is_another || cosine < sharpest) std::tie(turns.back(), sharpest) = std::pair(i, cosine);
  }
  return turns;
}

std::vector<Move> Track::between(double from, double to) const {
  std::vector<Move> moves;
  for (std::size_t i = move_at(from); from < to && starts_[i] < to; ++i) {
    Move& move = moves.emplace_back(path_.moves[i]);
    if (to < starts_[i + 1]) move.to = point_at(to);
    if (!move.arc) continue;
    move.arc->sweep *= share_at(i, to) - share_at(i, from);
    if (from > starts_[i]) move.arc->centre[move.arc->axis] = point_at(from)[move.arc->axis];
  }
  return moves;
}

/// How far the tool feeds before and after a place, as far as a handover could need.
Interval Track::feed_round(double place) const {
  std::size_t first = move_at(place), last = first;
  const auto feeds = [&](std::size_t move) { return path_.moves[move].motion != Motion::kRapid; };
  while (first > 0 && feeds(first - 1) && starts_[first] > place - 3 * lead_) --first;
  while (last < path_.moves.size() && feeds(last) && starts_[last] < place + 2 * lead_) ++last;
  return {starts_[first], starts_[last]};
}

/// A place at which the path can be cut in two. It leaves no stub, which a controller could take for a whole circle,
/// and no arc whose ends disagree on its radius.
std::optional<double> Track::cut_near(double place) const {
  const std::size_t move = move_at(place);
  for (const double end : {starts_[move], starts_[move + 1]}) {
    if (std::abs(end - place) < lead_ / 8) return end;
  }
  const std::optional<Arc>& arc = path_.moves[move].arc;
  if (!arc) return place;
  const auto radius = [&](const Vec3& point) { return norm(across(point - arc->centre, pole_of(arc->axis))); };
  for (const Vec3& end : {path_.before(move), path_.moves[move].to}) {
    if (std::abs(radius(point_at(place)) - radius(end)) > resolution_ ||
        norm(across(point_at(place) - end, pole_of(arc->axis))) < 10 * resolution_)
      return std::nullopt;
  }
  return place;
}

/// From one place towards another, on a parabola that touches the path at the first.
Polyline Track::lead(double from, double to, bool sideways) const {
  constexpr int kPieces = 6;
  const double length = std::abs(to - from);
  Polyline points{point_at(from)};
  for (int i = 1; i <= kPieces && length > lead_ / 8; ++i) {
    const Vec3 tip = point_at(std::lerp(from, to, 1.0 * i / kPieces)), centre = tip + task_.contact.lift();
    // Where a wider cutter would rest shows the way off a wall, and out of a crease.
    const Vec3 open = sideways ? task_.contact.with_gap(length / 4).settle(centre).centre - centre : Vec3{};
    const Vec3 away = norm(open) > 1e-6 && task_.contact.clearance(centre, length / 4) < length / 8 ? unit(open) : kUp;
    const Vec3 point = rounded(tip + length / 4 * square(1.0 * i / kPieces) * Vec3{away.x, away.y, std::abs(away.z)});
    if (point != points.back()) points.push_back(point);
  }
  return points;
}

bool Track::is_clear(Vec3 from, const std::vector<Move>& moves) const {
  return std::all_of(moves.begin(), moves.end(), [&](const Move& move) {
    const Span span = Span(std::exchange(from, move.to), move.to, move.arc).shifted(task_.contact.lift());
    return !find_gouge(task_.contact, span, task_.finish.tolerance - task_.part.mesh_error) &&
           !find_collision(task_.contact, span, 0.35);
  });
}

std::optional<Handover> Track::try_at(double place, bool sideways) const {
  const Interval fed = feed_round(place);
  const std::optional<double> leave = cut_near(place), resume = cut_near(std::max(fed.low, place - lead_));
  if (!leave || !resume) return std::nullopt;
  Handover handover{*leave, *resume};
  const Polyline out = lead(*leave, std::clamp(fed.high, *leave, *leave + lead_), sideways);
  const Polyline in = lead(*resume, std::clamp(fed.low, *resume - lead_, *resume), sideways);
  const std::size_t last = move_at(*leave), first = move_at(*resume);
  // Where the feed was lowered for a heavy cut, the lead out meets that cut too.
  const double feed = path_.moves[last].feed > 0 ? std::min(feed_, path_.moves[last].feed) : feed_;
  for (std::size_t i = 1; i < out.size(); ++i) handover.lead_out.push_back({Motion::kLink, out[i], {}, feed});
  for (std::size_t i = in.size() - 1; i-- > 0;) handover.lead_in.push_back({Motion::kLink, in[i], {}, feed_});
  handover.entry = in.back();
  const bool clear = is_clear(out.front(), handover.lead_out) && is_clear(handover.entry, handover.lead_in) &&
                     is_clear(path_.before(last), between(starts_[last], *leave)) &&
                     is_clear(in.front(), between(*resume, starts_[first + 1]));
  return clear ? std::optional(std::move(handover)) : std::nullopt;
}

Handover Track::overlapping(double place, bool sideways) const {
  constexpr int kTries = 60;
  for (int i = 0; i < kTries; ++i) {
    const bool along_normal = sideways && i % 3 < 2;
    if (std::optional<Handover> found = try_at(std::max(0.0, place - i * lead_ / 7), along_normal)) return *found;
  }
  throw UnsafeError(fmt::format("the cutter is worn near {}, but no lead off the part is clear there; change tool-life",
                                position_text(point_at(place))));
}

}  // namespace cusp
