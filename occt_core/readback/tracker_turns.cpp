// The tracker's part in four and five axes: rotary words, tilted planes and tip control.
#include <fmt/core.h>

#include "base/text.hpp"
#include "readback/tracker.hpp"

namespace cusp {

bool Tracker::require_machine(std::string_view what) {
  if (machine_ == nullptr) unread(fmt::format("{}; name the machine, so that its rotary axes can be followed", what));
  return machine_ != nullptr;
}

void Tracker::turn_rotary(char name, double degrees, Turning how) {
  const std::vector<Axis>& axes = swivel_.rotaries();
  const std::size_t i =
      std::find_if(axes.begin(), axes.end(), [&](const Axis& axis) { return axis.name == name; }) - axes.begin();
  if (i < axes.size()) {
    const double by = how == Turning::kBy ? degrees : degrees - turns_[i];
    // Left to itself, a modulo axis goes from where it stands within one turn.
    const double wound = axes[i].is_modulo && how == Turning::kTo ? 360 * std::floor(turns_[i] / 360 + 1e-12) : 0;
    next_turns_[i] =
        turns_[i] + (how == Turning::kShorterWayTo && axes[i].is_modulo ? std::remainder(by, 360) : by + wound);
    next_turns_ = rounded(next_turns_);
  } else if (degrees != 0 && require_machine(fmt::format("{} leaves zero", name))) {
    unread(fmt::format("the {} has no {} axis", excerpt(machine_->title), name));
  }
}

Vec3 Tracker::tip_at(const Vec3& stated, const RotaryAngles& turns) const {
  if (!plane_.is_upright()) return plane_.outward(stated);
  return holds_tip_ || swivel_.rotaries().empty() ? stated : swivel_.tip_at(stated, turns);
}

Vec3 Tracker::stated_at(const Vec3& tip, const RotaryAngles& angles) const {
  if (!plane_.is_upright()) return plane_.inward(tip);
  return holds_tip_ || swivel_.rotaries().empty() ? tip : swivel_.slides_for({tip, angles});
}

void Tracker::hold_tip(bool holds) {
  if (holds == holds_tip_ || (holds && !require_machine("tip control is on"))) return;
  if (holds && !swivel_.holds_tip()) unread(fmt::format("the {} has no tip control", excerpt(machine_->title)));
  if (is_placed()) {
    const Vec3 stated = holds ? tip_at(filled({}), turns_) : swivel_.slides_for({filled({}), turns_});
    at_ = {stated.x, stated.y, stated.z};
  }
  holds_tip_ = holds;
}

void Tracker::tilt_plane(const std::optional<Frame>& frame) {
  const Frame plane = frame.value_or(swivel_.frame_at(turns_));
  if (frame && plane.is_upright() && plane_.is_upright() && turns_ != RotaryAngles{} && reading_.pivot_line > 0)
    reading_.unused_plane_line = line_;
  if (plane_.inward(plane).is_upright() || !require_machine("the plane is tilted")) return;
  if (is_placed()) {
    const Vec3 tip = tip_at(filled({}), turns_),
               stated = plane.is_upright() ? swivel_.slides_for({tip, turns_}) : plane.inward(tip);
    at_ = {stated.x, stated.y, stated.z};
  } else {
    at_ = {};
  }
  plane_ = plane.is_upright() ? Frame{} : plane;
  run_is_open_ = false;
}

void Tracker::turn_to_plane(int side, bool retracts) {
  if (swivel_.rotaries().empty())
    return plane_.is_upright() ? void() : unread("the machine has no rotary axis to turn to the plane");
  std::vector<RotaryAngles> found = swivel_.turns_for(plane_.z, turns_);
  if (found.empty()) return unread("the rotary axes cannot turn to the tilted plane within their travels");
  const std::size_t tilting = swivel_.rotaries().size() - 1;
  const RotaryAngles turns =
      rounded(found[side * (found.back()[tilting] - found[0][tilting]) > 0 ? found.size() - 1 : 0]);
  if (retracts) lose({{{}, {}, 0}});
  if (turns == turns_) return;
  if (at_[2]) unread("the rotary axes turn to the plane before the tool is retracted");
  slides_ = slides();
  at_ = {};
  transit_to(slides_, next_turns_ = turns);
  run_is_open_ = false;
}

void Tracker::add_blind_move(double height) {
  // Without a Y axis, the tool comes in from the side.
  if (machine_ != nullptr && !machine_->has_y) return;
  const Vec3 up = swivel_.axis_at(turns_);
  reading_.blind_moves.push_back({line_, dot(tip_at(filled({{{}, {}, height}}), turns_), up), up});
}

void Tracker::add_swivel(const Move& move) {
  constexpr double kError = 5e-5;
  if (!plane_.is_upright()) unread("the rotary axes turn in a tilted plane; the plane is taken to stay with the part");
  if (move.motion == Motion::kRapid && is_turning())
    warn("a rapid move of the rotary axes is judged as if all axes arrived together");
  open_run(true);
  const Span span(filled({}), move.to, move.arc);
  // A machine that has tip control is taken to use it between these points, so without it they must lie close.
  const double lever = distance(tip_at(move.to, next_turns_), mounting_.pivot) + mounting_.tool_length + span.length();
  const double turn = largest_turn(turns_, next_turns_);
  const int pieces =
      std::max(pieces_of(std::sqrt(span.sag(1)), std::sqrt(kError)),
               holds_tip_ || !swivel_.holds_tip() ? pieces_of(turn, divides_turns_ ? 2 : 6)
                                                  : pieces_of(turn * kDegree, std::sqrt(4 * kError / lever)));
  if ((moves_ += pieces - 1) > kMostMoves)
    refuse(fmt::format("the program has more than the limit of {} moves", kMostMoves));
  Toolpath& run = reading_.runs.back();
  const std::size_t first = run.moves.size();
  double length = 0;
  for (int i = 1; i <= pieces; ++i) {
    const RotaryAngles turns = lerp(turns_, next_turns_, 1.0 * i / pieces);
    run.moves.push_back({move.motion,
                         tip_at(span.at(1.0 * i / pieces), turns),
                         {},
                         move.feed,
                         line_,
                         false,
                         swivel_.axis_at(turns),
                         turns});
    length += Span(run, run.moves.size() - 1).length();
  }
  for (std::size_t i = first; feed_is_inverse_ && move.motion != Motion::kRapid && i < run.moves.size(); ++i)
    run.moves[i].feed = std::min(feed_ * length, machine_->max_feed);
  turns_ = next_turns_;
}

}  // namespace cusp
