#include "toolpath/pass.hpp"

#include "base/parallel.hpp"

namespace cusp {
namespace {

void lift_over(const ContactModel& contact, double spacing, const Station& to, Stations& stations) {
  // A cutter wider by the spacing of the drops cannot miss anything between them.
  const ContactModel wider = contact.with_gap(spacing);
  const Vec3 from = stations.back().centre;
  double height = std::max(from.z, to.centre.z);
  const int pieces = pieces_of(distance_xy(from, to.centre), spacing);
  for (int i = 0; i <= pieces; ++i) {
    const Vec3 point = lerp(from, to.centre, 1.0 * i / pieces);
    height = std::max(height, wider.drop(point.x, point.y).centre.z);
  }
  stations.push_back({{from.x, from.y, height}, kUp});
  stations.push_back({{to.centre.x, to.centre.y, height}, kUp});
}

Station in_contact(const Task& task, const Station& guess) {
  const double slack = task.part.mesh_error;
  if (slack > 0 && task.contact.is_above_floor(guess.centre)) {
    const Hit hit = task.contact.nearest(guess.centre, slack);
    const bool agrees =
        hit.triangle >= 0 && dot(task.contact.core().away_from(hit.point - guess.centre), guess.normal) > 0.995;
    if (std::abs(hit.value) < slack && agrees && task.contact.guard_rise(guess.centre) == 0) return guess;
  }
  return station_near(task, guess.centre);
}

/// Whether a straight move keeps to the chord error. On a sharp corner, no spacing of stations would ensure that.
bool is_true_chord(const Task& task, const Vec3& from, const Vec3& to) {
  const ContactModel& contact = task.contact;
  const double error = task.finish.chord_error(), most = error + task.part.mesh_error;
  const Vec3 middle = lerp(from, to, 0.5);
  if (distance(from, to) > (contact.guard() ? std::sqrt(8 * task.radius() * error) : task.step())) return false;
  const bool on_floor = middle.z - contact.corner() < contact.floor() + most;
  if (!on_floor && contact.nearest(middle, most).triangle < 0) return false;
  const double depth = error + std::max(0.0, -std::min(contact.clearance(from, 0), contact.clearance(to, 0)));
  return contact.nearest_along(from, to, -depth, -depth).triangle < 0;
}

void lay(const Task& task, const Station& to, int setbacks, Stations& stations) {
  const ContactModel& contact = task.contact;
  const double error = task.finish.chord_error();
  const Station from = stations.back();
  const double length = distance(from.centre, to.centre), spacing = contact.safe_spacing(error);
  const bool is_swept = !contact.is_ball() && 4 * spacing < std::min(length, task.step());
  if (is_swept && is_true_chord(task, from.centre, to.centre)) return stations.push_back(to);
  // Over a hill the spacing alone bounds the chord error. Across a valley, the turn of the normal does.
  const double valley = dot(from.normal - to.normal, to.centre - from.centre) / 4;
  if (length > spacing || valley > 2 * error) {
    const int pieces = is_swept ? 2 : std::max(2, pieces_of(length, 0.97 * spacing));
    const int half = pieces / 2;
    const Station middle = in_contact(task, between(from, to, 1.0 * half / pieces));
    const bool nearer =
        std::max(distance(from.centre, middle.centre), distance(middle.centre, to.centre)) < 0.9 * length;
    if (nearer || (length > spacing && setbacks < 4)) {
      lay(task, middle, setbacks + (nearer ? 0 : 1), stations);
      lay(task, to, setbacks + (nearer ? 0 : 1), stations);
      return;
    }
    if (length > spacing && !contact.core().is_bare) {
      // Up or down a cliff: the corner above the lower station is clear, and so is a short step from the upper one.
      const auto& [low, high] = from.centre.z < to.centre.z ? std::tie(from, to) : std::tie(to, from);
      if (distance_xy(from.centre, to.centre) <= spacing) {
        stations.push_back({{low.centre.x, low.centre.y, high.centre.z}, high.normal});
      } else {
        lift_over(contact, std::max(spacing, 0.02), to, stations);
      }
    }
  }
  if (length > 0) stations.push_back(to);
}

}  // namespace

Polyline centres_of(std::span<const Station> stations) {
  Polyline centres;
  centres.reserve(stations.size());
  for (const Station& station : stations) centres.push_back(station.centre);
  return centres;
}

Station station_near(const Task& task, const Vec3& centre) {
  const Contact found = task.contact.settle(centre);
  return {found.centre, found.normal};
}

void lay_to(const Task& task, const Station& to, Stations& stations) { lay(task, to, 0, stations); }

Stations lay_along(const Task& task, std::span<const Station> curve) {
  Stations stations{in_contact(task, curve.front())};
  const double crowded = task.contact.safe_spacing(task.finish.chord_error()) / 4;
  for (std::size_t i = 1, last = 0; i < curve.size(); ++i) {
    if (i + 1 < curve.size() && distance(curve[last].centre, curve[i].centre) < crowded) continue;
    lay_to(task, in_contact(task, curve[i]), stations);
    last = i;
  }
  return stations;
}

std::vector<Pass> lay_passes(const Task& task, std::vector<Pass> passes, Progress& progress) {
  std::vector<Piece> pieces;
  for (std::size_t i = 0; i < passes.size(); ++i) add_pieces(i, passes[i].stations, pieces);
  std::vector<Stations> laid =
      parallel_map(pieces.size(), 1, progress, [&](std::size_t i) { return lay_along(task, pieces[i].stations); });
  for (Pass& pass : passes) pass.stations.clear();
  for (std::size_t i = 0; i < pieces.size(); ++i) {
    Stations& stations = passes[pieces[i].list].stations;
    stations.insert(stations.end(), laid[i].begin() + (stations.empty() ? 0 : 1), laid[i].end());
    laid[i] = {};
  }
  for (Pass& pass : passes) pass.closed = pass.closed && pass.stations.size() > 2;
  return passes;
}

void add_pieces(std::size_t list, const Stations& stations, std::vector<Piece>& pieces) {
  constexpr std::size_t kLongest = 4096;
  for (std::size_t first = 0; first == 0 || first + 1 < stations.size(); first += kLongest) {
    pieces.push_back({list, std::span(stations).subspan(first, std::min(kLongest + 1, stations.size() - first))});
  }
}

void add_runs(const Pass& curve, const std::vector<bool>& kept, std::vector<Pass>& runs) {
  const std::size_t gap = std::find(kept.begin(), kept.end(), false) - kept.begin();
  if (gap == kept.size()) return runs.push_back(curve);
  // A closed curve is walked from a gap, so that no run is cut at its seam.
  const std::size_t count = kept.size() - (curve.closed ? 1 : 0);
  bool running = false;
  for (std::size_t k = 0; k < count; ++k) {
    const std::size_t i = curve.closed ? (gap + k) % count : k;
    if (kept[i] && !running) runs.emplace_back();
    if ((running = kept[i])) runs.back().stations.push_back(curve.stations[i]);
  }
}

Stations starting_at(const Stations& loop, std::size_t first) {
  const auto seam = loop.begin() + static_cast<std::ptrdiff_t>(first);
  Stations turned(seam, loop.end() - 1);
  turned.insert(turned.end(), loop.begin(), seam + 1);
  return turned;
}

}  // namespace cusp
