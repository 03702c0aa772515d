#include "linking/clearance_zone.hpp"

#include "stock/height_field.hpp"
#include "toolpath/clearance.hpp"

namespace cusp {

ClearanceZone::ClearanceZone(const ContactModel& contact, const RouteSettings& settings, const HeightField* stock,
                             double gap, double bottom)
    : contact_(contact.with_gap(gap + settings.mesh_error)),
      cutter_(settings.blank.cutter),
      stock_(stock),
      gap_(gap),
      rounding_(settings.limits.resolution),
      bottom_(bottom) {
  const double top = std::max(settings.top, stock != nullptr ? stock->top() : -kInfinity);
  plane_ = std::max(bottom, top + std::max(contact.allowance() + gap, contact.guard_gap()));
}

double ClearanceZone::drop(const Vec3& place, double spread) const {
  // Between level positions that are all d from a point, the least distance to it is √(d² − spread²).
  const double more = std::hypot(contact_.reach(), spread) - contact_.reach() + rounding_;
  const double height = contact_.with_gap(more).drop(place.x, place.y).centre.z - contact_.corner();
  // In a tilted frame the floor rises through the plane, and beyond it nothing is clear.
  const Vec3 highest{place.x, place.y, plane_ + contact_.corner()};
  if (height > plane_ && contact_.guard_rise(highest, -gap_ - (contact_.guard_gap() - gap_) / 3) > 0) return height;
  return std::clamp(height, bottom_, plane_);
}

double ClearanceZone::lowest(const Vec3& place) const {
  const double height = drop(place, 0);
  return stock_ != nullptr ? stock_->lowest(cutter_, gap_ + rounding_, place, height) : height;
}

int ClearanceZone::pieces_along(const Vec3& from, const Vec3& to) const {
  return std::min(pieces_of(distance_xy(from, to), 0.6 * gap_), 160);
}

std::vector<double> ClearanceZone::profile(const Vec3& from, const Vec3& to) const {
  const int pieces = pieces_along(from, to);
  const double spread = distance_xy(from, to) / pieces / 2;
  std::vector<double> heights;
  double last = drop(from, spread);
  for (int i = 1; i <= pieces; ++i) {
    const Vec3 start = lerp(from, to, (i - 1.0) / pieces), end = lerp(from, to, 1.0 * i / pieces);
    const double next = drop(end, spread), height = std::max(last, next);
    heights.push_back(stock_ != nullptr ? stock_->lowest_along(cutter_, gap_ + rounding_, start, end, height) : height);
    last = next;
  }
  return heights;
}

double ClearanceZone::lowest_along(const Vec3& from, const Vec3& to, double enough) const {
  const int pieces = pieces_along(from, to);
  double height = stock_ != nullptr ? stock_->lowest_along(cutter_, gap_ + rounding_, from, to, bottom_) : bottom_;
  for (int i = 0; i <= pieces && height <= enough; ++i) {
    height = std::max(height, drop(lerp(from, to, 1.0 * i / pieces), distance_xy(from, to) / pieces / 2));
  }
  return height;
}

double ClearanceZone::lowest_within(const Vec3& from, const Vec3& to, double enough) const {
  constexpr int kMostPieces = 14;
  Box box;
  for (const Vec3& corner : {from, to}) box.add(corner);
  const double side =
      std::max(std::sqrt(contact_.reach() * gap_) / 2, std::sqrt(box.size().x * box.size().y) / kMostPieces);
  const int columns = std::min(pieces_of(box.size().x, side), 160), rows = std::min(pieces_of(box.size().y, side), 160);
  const Vec3 cell{box.size().x / columns, box.size().y / rows, 0};
  double height = stock_ != nullptr ? stock_->lowest_within(cutter_, gap_ + rounding_, box, bottom_) : bottom_;
  for (int i = 0; i < (columns + 1) * (rows + 1) && height <= enough; ++i) {
    const int column = i % (columns + 1), row = i / (columns + 1);
    height = std::max(height, drop(box.low + Vec3{column * cell.x, row * cell.y, 0}, norm(cell) / 2));
  }
  return height;
}

bool ClearanceZone::is_clear(const Vec3& from, const Vec3& to, double share) const {
  const double low = std::min(from.z, to.z), spare = (1 - share) * gap_;
  if (low >= plane_) return true;
  const Span tips(from, to, {}), centres = tips.shifted(contact_.lift());
  const double guard_gap = contact_.guard_gap();
  // The guard is owed the greater of its own gap and this one, not their sum.
  const double guard_share = guard_gap > 0 ? 0.8 * std::max(guard_gap - gap_, gap_) / guard_gap : 0;
  return low >= bottom_ - 1e-9 && !find_gouge(contact_, centres, spare) &&
         (guard_gap == 0 || !find_collision(contact_, centres, guard_share)) &&
         (stock_ == nullptr || stock_->is_clear(cutter_, gap_ - spare, tips));
}

bool ClearanceZone::is_holder_clear(const Span& tips) const {
  return stock_ == nullptr || stock_->is_holder_clear(cutter_, 0, tips);
}

}  // namespace cusp
