#include "operations/finishing/coverage.hpp"

#include "cutter/curve_tree.hpp"

namespace cusp {
namespace {

/// The curves that `place` makes of the stations, with points added where a chord would stray.
template <class Place>
TriangleTree tree_of(const Task& task, const std::vector<Stations>& passes, double up, Place place) {
  const double error = 0.015 * task.finish.scallop;
  std::vector<Polyline> curves;
  for (const Stations& stations : passes) {
    Polyline& curve = curves.emplace_back(1, place(stations.front()));
    for (std::size_t i = 1; i < stations.size(); ++i) {
      const Station &a = stations[i - 1], &b = stations[i];
      const double sag = std::abs(dot(b.normal - a.normal, place(b) - place(a))) / 8;
      const int pieces = pieces_of(std::sqrt(sag), std::sqrt(error));
      for (int k = 1; k <= pieces; ++k) curve.push_back(place(between(a, b, 1.0 * k / pieces)));
    }
    for (Vec3& point : curve) point.z *= up;
  }
  return curve_tree(curves);
}

TriangleTree strip_tree(const Task& task, const std::vector<Stations>& passes, std::vector<Vec3>& normals) {
  std::vector<Polyline> curves;
  for (const Stations& stations : passes) {
    Polyline& curve = curves.emplace_back();
    for (std::size_t i = 0; i < stations.size(); ++i) {
      curve.push_back(touch_of(stations[i], task.contact.corner()));
      if (i > 0 || stations.size() == 1)
        normals.push_back(unit(stations[i].normal + stations[i - (i > 0 ? 1 : 0)].normal));
    }
  }
  return curve_tree(curves);
}

double strip_gauge(const Task& task, const Vec3& touch, const Vec3& normal, const Vec3& point) {
  return std::min(kFullGauge,
                  std::sqrt(std::max(0.0, task.tilting->left_beside(touch, normal, point)) / task.finish.scallop));
}

/// A ball's shank is left out, so that it steps down a wall as it steps across a floor.
double gauge_in(const Task& task, const TriangleTree& tree, const Vec3& point, const Vec3& normal) {
  const ContactModel& contact = task.contact;
  if (task.has_cone()) {
    const double scallop = task.finish.scallop;
    return std::max(0.0, thickness_under(tree, contact.core(), point, normal, kFullGauge * scallop).value) / scallop;
  }
  const double half = task.step() / 2, round = task.rounding();
  const double limit = std::hypot(round, kFullGauge * half) - round + contact.corner();
  const Hit hit = contact.is_ball() ? nearest_to_point(tree, point, limit)
                                    : nearest_to_core(tree, contact.core(), point, limit, contact.corner());
  const double left = std::max(0.0, hit.value - contact.corner());
  return std::sqrt(left * (2 * round + left)) / half;
}

}  // namespace

Coverage::Coverage(const Task& task, const std::vector<Stations>& passes)
    : task_(task),
      tree_(task.cuts_strips() ? strip_tree(task, passes, normals_)
                               : tree_of(task, passes, -1, [](const Station& station) { return station.centre; })) {}

double Coverage::gauge(const Station& station) const {
  const Vec3 touch = touch_of(station, task_.contact.corner());
  if (task_.cuts_strips()) {
    const Hit hit = nearest_to_point(tree_, touch, task_.tilting->corner);
    if (hit.triangle < 0) return kFullGauge;
    return strip_gauge(task_, hit.point, normals_[hit.triangle], touch);
  }
  return gauge_in(task_, tree_, {touch.x, touch.y, -touch.z}, {-station.normal.x, -station.normal.y, station.normal.z});
}

CuspLines::CuspLines(const Task& task, const std::vector<Stations>& lines)
    : task_(task),
      tree_(tree_of(task, lines, 1, [&](const Station& station) { return touch_of(station, task.contact.corner()); })) {
}

double CuspLines::gauge(const Station& station) const { return gauge_in(task_, tree_, station.centre, station.normal); }

std::vector<Stations> stations_of(const std::vector<Pass>& passes) {
  std::vector<Stations> stations;
  for (const Pass& pass : passes) stations.push_back(pass.stations);
  return stations;
}

}  // namespace cusp
