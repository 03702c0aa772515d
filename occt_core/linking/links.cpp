#include "linking/links.hpp"

#include <optional>

#include "base/parallel.hpp"
#include "toolpath/clearance.hpp"

namespace cusp {
namespace {

constexpr double kLongestOnSurface = 4;  // steps; a flat bottom adds to them
constexpr double kLeadTurn = 60 * kDegree;

double lead_radius(const Task& task) { return std::min(task.radius() / 3, 2.0); }

/// The direction in which the stations from `first` to `last` leave the first of them.
template <class Iterator>
Vec3 heading(Iterator first, Iterator last, double length) {
  Vec3 gone;
  for (Iterator at = first; at != last && norm(gone) < length; ++at) gone = at->centre - first->centre;
  return unit(gone);
}

bool is_clear(const ContactModel& contact, const Stations& stations, double depth) {
  for (std::size_t i = 1; i < stations.size(); ++i) {
    if (!contact.is_above_floor(stations[i].centre) || contact.guard_rise(stations[i].centre, -depth) > 0) return false;
    const Span span(stations[i - 1].centre, stations[i].centre, {});
    if (find_gouge(contact, span, depth) || find_collision(contact, span, 0.7)) return false;
  }
  return true;
}

/// An arc that leaves `end` along `tangent` and curls away from the part, as large as there is room for.
Stations lead_from(const Task& task, const Station& end, const Vec3& tangent) {
  constexpr int kPieces = 6;
  const double full = lead_radius(task);
  // Where a wider ball would rest shows the way out of a crease as well as off a face.
  const Vec3 open = task.contact.with_gap(full / 8).settle(end.centre).centre - end.centre;
  const Vec3 away = unit(across(open, tangent));
  for (const double radius : {full, full / 2, full / 4}) {
    Stations lead{end};
    for (int i = 1; i <= kPieces; ++i) {
      const double angle = kLeadTurn * i / kPieces;
      lead.push_back({end.centre + radius * std::sin(angle) * tangent + radius * (1 - std::cos(angle)) * away, kUp});
    }
    if (tangent != Vec3{} && is_clear(task.contact, lead, task.finish.mesh_error() + task.finish.chord_error()))
      return lead;
  }
  return {end};
}

std::optional<Stations> along_surface(const Task& task, const Station& from, const Station& to) {
  const double apart = distance(from.centre, to.centre);
  if (apart > longest_on_surface(task)) return std::nullopt;
  Stations stations{from};
  lay_to(task, to, stations);
  if (length_of(centres_of(stations)) > 1.3 * apart + task.step() / 2) return std::nullopt;
  return stations;
}

/// The stretches between two passes; one of them is missing at the start and the end of the program.
std::vector<Stretch> link(const Task& task, const Pass* before, const Pass* after) {
  if (before && after) {
    if (auto stations = along_surface(task, before->stations.back(), after->stations.front())) {
      return {{Motion::kCut, std::move(*stations)}};
    }
  }
  const double look = task.step() / 10;
  std::vector<Stretch> leads;
  if (before) {
    const Stations& pass = before->stations;
    leads.push_back({Motion::kLink, lead_from(task, pass.back(), -heading(pass.rbegin(), pass.rend(), look))});
  }
  if (after) {
    const Stations& pass = after->stations;
    const Stations in = lead_from(task, pass.front(), -heading(pass.begin(), pass.end(), look));
    leads.push_back({.motion = Motion::kLink, .stations = {in.rbegin(), in.rend()}, .after_air = true});
  }
  return leads;
}

}  // namespace

double longest_on_surface(const Task& task) { return kLongestOnSurface * task.step() + 3 * task.contact.core().radius; }

double lead_length(const Task& task) { return kLeadTurn * lead_radius(task); }

std::vector<Stretch> link_passes(const Task& task, std::vector<Pass> passes, Progress& progress) {
  const auto pass = [&](std::size_t i) { return i < passes.size() ? &passes[i] : nullptr; };
  std::vector<std::vector<Stretch>> links = parallel_map(passes.size() + 1, 1, progress, [&](std::size_t i) {
    return link(task, i > 0 ? pass(i - 1) : nullptr, pass(i));
  });
  std::vector<Stretch> stretches;
  for (std::size_t i = 0; i < links.size(); ++i) {
    std::move(links[i].begin(), links[i].end(), std::back_inserter(stretches));
    if (i < passes.size()) stretches.push_back({Motion::kCut, std::move(passes[i].stations), true});
  }
  return stretches;
}

}  // namespace cusp
