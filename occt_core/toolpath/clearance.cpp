#include "toolpath/clearance.hpp"

#include <stdexcept>

namespace cusp {
namespace {

class GougeSearch {
 public:
  GougeSearch(const ContactModel& contact, const Span& span, double depth)
      : contact_(contact), span_(span), length_(span.length()), least_(contact.reach() - depth) {}

  std::optional<Vec3> run() const {
    // Pieces just short enough to pass at once where the cutter is in contact.
    const double pass_at_once = 1.6 * std::sqrt(square(contact_.reach()) - square(std::max(least_, 0.0)));
    const int pieces = pieces_of(length_, pass_at_once);
    // A probe is quicker the less far it looks, so each looks only a few times as far as the last one saw.
    const double near = contact_.reach() - least_;
    Probe from = probe(0, near);
    for (int i = 0; i < pieces;) {
      i = std::min(pieces, i + std::max(1, static_cast<int>((from.distance - contact_.reach()) / pass_at_once)));
      const Probe to = probe(1.0 * i / pieces, near + 8 * std::max(0.0, from.distance - contact_.reach()));
      if (const std::optional<Vec3> gouge = between(from, to)) return gouge;
      from = to;
    }
    return std::nullopt;
  }

 private:
  struct Probe {
    double t, distance;
  };

  Probe probe(double t, double limit) const {
    return {t, contact_.reach() + contact_.clearance(span_.at(t), std::min(limit, contact_.radius()))};
  }

  std::optional<Vec3> between(const Probe& a, const Probe& b) const {
    const Probe& nearer = a.distance < b.distance ? a : b;
    const double length = (b.t - a.t) * length_;
    // A chord whose ends are both outside a sphere enters it by no more than this.
    if (square(nearer.distance) - square(length / 2) >= square(least_ + span_.sag(b.t - a.t))) return std::nullopt;
    if (nearer.distance < least_ || length < 1e-4) return span_.at(nearer.t);
    const Probe middle = probe((a.t + b.t) / 2, square(length) / contact_.reach() + span_.sag(b.t - a.t));
    const std::optional<Vec3> gouge = between(a, middle);
    return gouge ? gouge : between(middle, b);
  }

  const ContactModel& contact_;
  const Span& span_;
  double length_;
  double least_;  // distance from the axis to the mesh
};

/// A chord's bound is of no use on a sharp corner, so any cutter but a ball is swept along each chord.
std::optional<Vec3> sweep_for_gouge(const ContactModel& contact, const Span& span, double depth,
                                    const Interval& piece) {
  const double middle = (piece.low + piece.high) / 2, sag = span.sag(piece.high - piece.low);
  const Vec3 from = span.at(piece.low), to = span.at(piece.high);
  const double length = distance_xy(from, to);
  if (length <= 4 * contact.radius() && sag < contact.radius()) {
    const Hit hit = contact.nearest_along(from, to, sag - depth, sag - depth);
    if (hit.triangle < 0) return std::nullopt;
    if (sag < depth / 50 && distance(from, to) < contact.radius() / 8) return span.at(middle);
  }
  const std::optional<Vec3> gouge = sweep_for_gouge(contact, span, depth, {piece.low, middle});
  return gouge ? gouge : sweep_for_gouge(contact, span, depth, {middle, piece.high});
}

std::optional<Vec3> collision_within(const ContactModel& contact, const Span& span, double share,
                                     const Interval& piece) {
  // If the middle is clear by half the piece's length more, so is all of it.
  const double middle = (piece.low + piece.high) / 2, half = (piece.high - middle) * span.length();
  if (contact.guard_rise(span.at(middle), half - (1 - share) * contact.guard_gap()) == 0) return std::nullopt;
  if (half < contact.guard_gap() / 16) return span.at(middle);
  const std::optional<Vec3> collision = collision_within(contact, span, share, {piece.low, middle});
  return collision ? collision : collision_within(contact, span, share, {middle, piece.high});
}

}  // namespace

std::optional<Vec3> find_collision(const ContactModel& contact, const Span& span, double share) {
  return collision_within(contact, span, share, {0, 1});
}

std::optional<Vec3> find_gouge(const ContactModel& contact, const Span& span, double depth) {
  if (!(depth > 0)) throw std::invalid_argument("a move in contact can be proved clear only to a depth above zero");
  return contact.is_ball() ? GougeSearch(contact, span, depth).run() : sweep_for_gouge(contact, span, depth, {0, 1});
}

}  // namespace cusp
