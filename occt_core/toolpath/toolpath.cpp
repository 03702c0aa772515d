#include "toolpath/toolpath.hpp"

#include <tuple>

namespace cusp {

Span::Span(const Vec3& from, const Vec3& to, const std::optional<Arc>& arc) : from_(from), to_(to), arc_(arc) {
  if (!arc_) return;
  const Vec3 axis = pole_of(arc_->axis);
  radius_ = distance(from, arc_->centre);
  growth_ = norm(across(to - arc_->centre, axis)) - radius_;
  spoke_ = unit(from - arc_->centre);
  quarter_ = cross(axis, spoke_);
}

Span::Span(const Toolpath& toolpath, std::size_t move)
    : Span(toolpath.before(move), toolpath.moves[move].to, toolpath.moves[move].arc) {}

Span Span::shifted(const Vec3& by) const {
  Span span = *this;
  span.from_ += by;
  span.to_ += by;
  if (span.arc_) span.arc_->centre += by;
  return span;
}

Vec3 Span::at(double t) const {
  if (!arc_) return lerp(from_, to_, t);
  const double angle = t * arc_->sweep;
  Vec3 point = arc_->centre + (radius_ + t * growth_) * (std::cos(angle) * spoke_ + std::sin(angle) * quarter_);
  point[arc_->axis] = std::lerp(from_[arc_->axis], to_[arc_->axis], t);
  return point;
}

double Span::share_at(const Vec3& point) const {
  if (!arc_) return nearest_fraction(point, from_, to_);
  const double angle = std::atan2(dot(point - arc_->centre, quarter_), dot(point - arc_->centre, spoke_));
  const double from_middle = angle - arc_->sweep / 2;
  return std::clamp(0.5 + (from_middle - 2 * kPi * std::round(from_middle / (2 * kPi))) / arc_->sweep, 0.0, 1.0);
}

Vec3 Span::tangent(double t) const {
  if (!arc_) return unit(to_ - from_);
  const double angle = t * arc_->sweep;
  Vec3 velocity = radius_ * arc_->sweep * (std::cos(angle) * quarter_ - std::sin(angle) * spoke_);
  velocity[arc_->axis] = to_[arc_->axis] - from_[arc_->axis];
  return unit(velocity);
}

double Span::length() const {
  if (!arc_) return distance(from_, to_);
  return std::sqrt(square(radius_ * arc_->sweep) + square(to_[arc_->axis] - from_[arc_->axis]));
}

void Span::flatten(double error, Polyline& points) const {
  const int pieces = pieces_of(std::sqrt(sag(1)), std::sqrt(error));
  for (int i = 1; i < pieces; ++i) points.push_back(at(1.0 * i / pieces));
  points.push_back(to_);
}

Polyline flatten(const Toolpath& toolpath, double error) {
  Polyline points{toolpath.start};
  for (std::size_t i = 0; i < toolpath.moves.size(); ++i) Span(toolpath, i).flatten(error, points);
  return points;
}

Toolpath in_part_frame(const Toolpath& toolpath, double error) {
  const Frame& frame = toolpath.frame;
  if (frame.is_upright()) return toolpath;
  Toolpath turned = toolpath;
  turned.frame = {};
  turned.swivels = true;
  turned.start = frame.outward(toolpath.start);
  turned.start_axis = frame.outward(toolpath.start_axis);
  turned.moves.clear();
  for (std::size_t i = 0; i < toolpath.moves.size(); ++i) {
    Polyline tips;
    Span(toolpath, i).flatten(error, tips);
    for (const Vec3& tip : tips) {
      Move& move = turned.moves.emplace_back(toolpath.moves[i]);
      std::tie(move.to, move.axis, move.arc) = std::tuple(frame.outward(tip), frame.outward(move.axis), std::nullopt);
    }
  }
  return turned;
}

PathLengths lengths_of(const Toolpath& toolpath) {
  PathLengths lengths;
  bool feeding = false;
  for (std::size_t i = 0; i < toolpath.moves.size(); ++i) {
    const bool rapid = toolpath.moves[i].motion == Motion::kRapid;
    const Vec3 swing = toolpath.moves[i].axis - (i > 0 ? toolpath.moves[i - 1].axis : toolpath.start_axis);
    // A tool that swivels works where its centre goes, whatever the tip does.
    (rapid ? lengths.rapid : lengths.feed) +=
        toolpath.swivels ? distance(toolpath.before(i), toolpath.moves[i].to + toolpath.cutter.corner() * swing)
                         : Span(toolpath, i).length();
    if (rapid && feeding) ++lengths.retracts;
    feeding = !rapid;
  }
  return lengths;
}

int tool_changes_in(std::span<const Toolpath> toolpaths) {
  int changes = 0;
  for (std::size_t i = 0; i < toolpaths.size(); ++i) {
    if (i == 0 || toolpaths[i].fresh_tool || toolpaths[i].cutter.number != toolpaths[i - 1].cutter.number) ++changes;
  }
  return changes;
}

}  // namespace cusp
