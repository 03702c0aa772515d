#include "cutter/contact.hpp"

namespace cusp {

ContactModel::ContactModel(const TriangleTree& tree, const Cutter& cutter, double allowance, double floor,
                           const Guard* guard)
    : tree_(&tree),
      core_(cutter.core()),
      radius_(cutter.radius),
      corner_(cutter.corner()),
      allowance_(allowance),
      guard_(guard),
      guard_gap_(guard ? guard->gap() : 0),
      lowest_(floor + cutter.corner()) {}

ContactModel ContactModel::with_gap(double gap) const {
  ContactModel wider = *this;
  wider.allowance_ += gap;
  wider.guard_gap_ += gap;
  return wider;
}

ContactModel ContactModel::bare() const {
  ContactModel alone = *this;
  alone.core_.is_bare = true;
  alone.guard_ = nullptr;
  return alone;
}

Contact ContactModel::drop(double x, double y) const {
  // A face that lies in the floor is still a face to finish, so the search starts just below it.
  const Hit hit = drop_core(*tree_, x, y, core_, reach(), lowest_ - 1e-6);
  Vec3 centre{x, y, std::max(hit.value, lowest_)};
  const double rise = guard_rise(centre);
  centre.z += rise;
  if (hit.triangle < 0 || rise > 0) return {centre, centre - reach() * kUp, kUp, -1};
  return {centre, hit.point, core_.away_from(hit.point - centre), hit.triangle};
}

Contact ContactModel::settle(const Vec3& centre) const {
  constexpr double kTouching = 2e-6;
  Vec3 at = centre, last_normal;
  for (int step = 0; step < 24; ++step) {
    const double over_floor = at.z - lowest_ + reach();
    const Hit hit = nearest_to_core(*tree_, core_, at, std::max(over_floor + 1e-6, 1e-6));
    if (hit.triangle >= 0 && hit.value < 1e-6 - core_.radius / 4) break;  // buried: no way out is better than another
    Contact contact{at, at - over_floor * kUp, kUp, hit.triangle};
    if (hit.triangle >= 0) {
      contact.point = hit.point;
      contact.normal = core_.away_from(hit.point - at);
      // A wall's deepest point may be as near the core's bottom as its side. Rising is then no way out.
      const Vec3 inward = unit(across(at - hit.point, kUp));
      if (hit.value < 0 && dot(contact.normal, inward) < 1 - 1e-9 &&
          nearest_to_core(*tree_, core_, at - hit.value * kUp, hit.value / 2).triangle >= 0)
        contact.normal = inward;
    }
    const double gap = (hit.triangle >= 0 ? hit.value : over_floor) - reach();
    if (std::abs(gap) <= kTouching) return guard_rise(at) > 0 ? drop(at.x, at.y) : contact;
    // In a sharp valley each side would push the cutter into the other. Slide along the last one instead.
    Vec3 way = contact.normal;
    if (gap < 0 && dot(way, last_normal) < 0) {
      way = across(way, last_normal);
      if (dot(way, way) < 1e-6) break;
      way = way / dot(way, way);
    }
    at -= gap * way;
    last_normal = contact.normal;
  }
  return core_.is_bare ? Contact{centre, centre - reach() * kUp, kUp, -1} : drop(centre.x, centre.y);
}

TreeView ContactModel::view_within(double clearance) const {
  TreeView view(*tree_);
  view.is_grazed = std::abs(clearance) < reach() / 200;
  return view;
}

Hit ContactModel::nearest(const Vec3& centre, double limit) const {
  Hit hit = nearest_to_core(view_within(limit), core_, centre, reach() + limit);
  hit.value -= reach();
  return hit;
}

Hit ContactModel::nearest_along(const Vec3& from, const Vec3& to, double limit, double enough) const {
  Hit hit = nearest_to_sweep(*tree_, core_, from, to, reach() + limit, reach() + enough);
  hit.value -= reach();
  return hit;
}

bool ContactModel::is_clear(const Vec3& centre, double depth) const {
  return depth >= reach() + core_.radius ||
         nearest_to_core(view_within(-depth), core_, centre, reach() - depth, reach() - depth).triangle < 0;
}

}  // namespace cusp
