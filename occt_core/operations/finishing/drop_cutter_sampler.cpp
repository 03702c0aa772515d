#include "operations/finishing/drop_cutter_sampler.hpp"

namespace cusp {
namespace {

constexpr double kSharpEdge = 40 * kDegree;  // passes stop at such an edge, and roll over a blunter one

}  // namespace

bool is_to_be_cut(const Task& task, const Vec3& point, const Vec3& normal) {
  const double limit = task.finish.held_limit();
  return task.region.has_place(point) &&
         (!task.left_before || task.left_before(point + task.contact.allowance() * normal, limit) >= limit);
}

Drop DropCutterSampler::at(const Vec3& place) const {
  const Contact contact = task_.tilting ? task_.contact.settle(place) : centred(task_.contact.drop(place.x, place.y));
  if (contact.triangle < 0) return {contact.centre, {contact.centre, kUp}, false};
  const SmoothContact smooth = smooth_contact(task_.part, contact.triangle, contact.point, contact.normal);
  Station station{smooth.point + task_.contact.reach() * smooth.normal, smooth.normal};
  if (!task_.contact.is_ball()) {
    station.centre = contact.centre + dot(smooth.point - contact.point, contact.normal) * contact.normal;
    station.heel = smooth.point + task_.contact.reach() * smooth.normal - station.centre;
  }
  return {contact.centre, station,
          task_.region.has_face(task_.part.face_of(contact.triangle)) && task_.region.has_slope(smooth.normal) &&
              is_to_be_cut(task_, smooth.point, smooth.normal) && !has_left_face(smooth) && is_within_reach(contact)};
}

void DropCutterSampler::divide(const Drop& a, const Drop& b, std::vector<Drop>& drops) const {
  if (!is_coarse(a, b)) return;
  std::vector<Drop> all;
  bisect(a, b, all);
  all.push_back(b);
  // Most of the drops that closed in on a border or a crease are not needed once it is found.
  Drop last = a;
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (i + 1 < all.size() && !is_coarse(last, all[i + 1])) continue;
    const bool cliff = last.inside && all[i].inside && distance(last.centre, all[i].centre) > kCliff * spacing_;
    if (cliff) drops.push_back({last.centre, {lerp(last.centre, all[i].centre, 0.5), kUp}, false});
    if (i + 1 < all.size()) drops.push_back(last = all[i]);
  }
}

/// A flat bottom touches a level face all over. The point that is nearest its axis then stands for the rest.
Contact DropCutterSampler::centred(Contact contact) const {
  const ContactModel& cutter = task_.contact;
  if (cutter.is_ball() || contact.triangle < 0 || contact.normal.z < 1 - 1e-9) return contact;
  const Vec3 under{contact.centre.x, contact.centre.y, contact.point.z};
  const Hit hit = nearest_to_point(cutter.tree(), under, distance(under, contact.point));
  if (hit.triangle >= 0 && std::abs(hit.point.z - under.z) < 1e-6)
    std::tie(contact.point, contact.triangle) = std::tie(hit.point, hit.triangle);
  return contact;
}

/// Whether the contact is on a face that is out of range, or has rolled on to a sharp edge.
bool DropCutterSampler::has_left_face(const SmoothContact& contact) const {
  const bool in_range = task_.region.has_slope(contact.face_normal);
  const double upright = dot(contact.normal, contact.face_normal);
  if (upright > std::cos(kDegree)) return !in_range;
  // Beyond an edge, the next face falls away from a tangent by the sine of the turn.
  const auto falls = [&](const Vec3& tangent, double beyond, double turn) {
    const double fall = beyond * std::sin(turn);
    return task_.contact.distance_to_mesh(contact.point + beyond * unit(tangent), fall) >= fall;
  };
  const double close = std::max(spacing_ / 4, 20 * task_.part.mesh_error);
  const bool sharp =
      upright < std::cos(kSharpEdge) || falls(across(contact.normal, contact.face_normal), close, kSharpEdge);
  if (in_range && !sharp) return false;
  // A pinhole or a hairline step in a mesh is no reason to stop.
  const Vec3 over = across(contact.face_normal, contact.normal);
  return falls(over, task_.step(), 0.4 * kSharpEdge) || falls(-over, task_.step(), 0.4 * kSharpEdge);
}

bool DropCutterSampler::is_within_reach(const Contact& contact) const {
  const Tilting* tilting = task_.tilting;
  if (tilting == nullptr) return true;
  const auto reaches = [&](const Vec3& normal) {
    return tilting->reaches(contact.point + task_.contact.allowance() * normal, normal, true);
  };
  const double facing = dot(contact.normal, tilting->outward(contact.triangle));
  // A sheet is finished from above where it can be, as the survey judges it: the material lies on its other side.
  return facing >= 0 && reaches(contact.normal) && !(facing == 0 && contact.normal.z < 0 && reaches(-contact.normal));
}

bool DropCutterSampler::is_coarse(const Drop& a, const Drop& b) const {
  const double length = distance(a.centre, b.centre);
  if (length < spacing_ / 100 || (!task_.tilting && distance_xy(a.centre, b.centre) < spacing_ / 2000)) return false;
  if (a.inside != b.inside || length > 1.5 * spacing_) return true;
  // Round a tight hollow, the contact moves much further than the centre.
  const Vec3 rolled = b.smooth.centre - a.smooth.centre - task_.rounding() * (b.smooth.normal - a.smooth.normal);
  return a.inside && (norm(rolled) > 1.7 * spacing_ ||
                      distance(a.smooth.heel, b.smooth.heel) > std::max(1.7 * spacing_, task_.radius() / 4));
}

void DropCutterSampler::bisect(const Drop& a, const Drop& b, std::vector<Drop>& drops) const {
  if (!is_coarse(a, b)) return;
  const Drop middle = at(lerp(a.centre, b.centre, 0.5));
  // Across a narrow slot, the nearest contact is no nearer to the far side.
  if (task_.tilting && std::max(distance(a.centre, middle.centre), distance(middle.centre, b.centre)) >
                           0.95 * distance(a.centre, b.centre))
    return;
  bisect(a, middle, drops);
  drops.push_back(middle);
  bisect(middle, b, drops);
}

}  // namespace cusp
