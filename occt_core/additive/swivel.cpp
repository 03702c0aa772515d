#include "additive/swivel.hpp"

#include <fmt/core.h>

#include "base/errors.hpp"
#include "base/text.hpp"

namespace cusp::additive {
namespace {

constexpr double kLongestStep = 1;  // mm
constexpr double kMostLag = 15;     // degrees by which the nozzle may miss its aim, where the bed would have to whirl
constexpr double kMostLean = 60;    // degrees from the normal, beyond which a nozzle lays no bead

double tilt_of(const Vec3& axis) { return std::acos(std::clamp(axis.z, -1.0, 1.0)) / kDegree; }

Vec3 tilted(const Vec3& normal, double degrees) {
  return unit(std::sin(degrees * kDegree) * unit(across(normal, kUp)) + std::cos(degrees * kDegree) * kUp);
}

}  // namespace

Swivel::Swivel(const Printer& printer, const Recipe& recipe, Obstacles obstacles, double lift, const Vec3& tip)
    : recipe_(recipe),
      turn_(printer.rotary(0)),
      tilt_(printer.rotary(1)),
      heading_(cross(tilt_.direction, kUp)),
      slide_speed_(std::min(printer.machine.linear(0).speed, printer.machine.linear(1).speed)),
      rise_speed_(printer.machine.linear(2).speed),
      head_(printer),
      obstacles_(std::move(obstacles)),
      lift_(lift),
      stance_{tip} {}

Vec3 Swivel::axis_of(const RotaryAngles& turns) const {
  return turned(turned(kUp, tilt_.direction, turns[1] * kDegree), turn_.direction, turns[0] * kDegree);
}

bool Swivel::is_clear(const Vec3& tip, const Vec3& axis) const {
  // The tip itself works in soft plastic, among the beads of its own layer.
  const double soft = std::max(0.4, 2 * recipe_.layering.curved);
  return head_.over_bed(tip, axis) >= 0 && !obstacles_.touch(head_, tip + soft * axis, axis);
}

void Swivel::add_stations(const Polyline& line, const std::vector<double>& widths, const Slice& slice,
                          std::vector<Station>& stations) const {
  const auto add = [&](const Vec3& chart, double width) {
    Site site = slice.surface(chart);
    site.tip.z += lift_;
    stations.push_back({chart, site, width});
  };
  if (stations.empty()) add(line[0], 0);
  stations.back().chart = line[0];  // the same place, but perhaps a turn away
  for (std::size_t i = 1; i < line.size(); ++i) {
    if (line[i] == line[i - 1]) continue;
    const int pieces = pieces_of(distance(line[i - 1], line[i]), kLongestStep);
    const double width = widths.empty() ? 0 : widths[i - 1];
    for (int k = 1; k <= pieces; ++k) {
      const Vec3 from = stations.back().chart, to = lerp(line[i - 1], line[i], 1.0 * k / pieces);
      // Where the layer bends, chords are shorter.
      const Site &last = stations.back().site, next = slice.surface(to);
      const double sag = distance(lerp(last.tip - lift_ * kUp, next.tip, 0.5), slice.surface(lerp(from, to, 0.5)).tip);
      const int parts = std::max(pieces_of(std::sqrt(sag), std::sqrt(recipe_.resolution)),
                                 pieces_of(distance(last.normal, next.normal) / kDegree, 0.9 * widest_swing(last.tip)));
      for (int part = 1; part <= parts; ++part) add(lerp(from, to, 1.0 * part / parts), width);
    }
  }
}

/// The nozzle leans from the normal towards Z: smoothly to clear the bed, and then by steps to clear the print.
double Swivel::clear_tilt(const Site& site) const {
  constexpr double kStep = 3;
  const double normal = tilt_of(site.normal);
  const double margin = std::min(kOverBed, site.tip.z / 2);
  const auto clears_bed = [&](double tilt) { return head_.over_bed(site.tip, tilted(site.normal, tilt)) >= margin; };
  double tilt = std::min(normal, std::max(tilt_.travel.high, -tilt_.travel.low));
  if (!clears_bed(tilt)) {
    double too_far = tilt;
    for (tilt = 0; too_far - tilt > 0.02;) (clears_bed((tilt + too_far) / 2) ? tilt : too_far) = (tilt + too_far) / 2;
  }
  const auto clears = [&](double tried) { return is_clear(site.tip, tilted(site.normal, tried)); };
  for (bool leaned = false; normal - tilt <= kMostLean; leaned = true, tilt = std::max(0.0, tilt - kStep)) {
    // A step more leaves room for the beads that are laid meanwhile.
    if (clears(tilt)) return leaned && tilt > kStep && clears(tilt - kStep) ? tilt - kStep : tilt;
    if (tilt == 0) break;
  }
  throw UnsafeError(fmt::format(
      "at {}, the head would strike the bed or the print however it leans, within {}'s travel. Raise the part on a "
      "mandrel, or change the core, the shell or the profile's head",
      position_text(site.tip), tilt_.name));
}

void Swivel::choose_tilts(std::vector<Station>& stations) const {
  constexpr double kEasing = 3;  // degrees of lean for each mm
  std::vector<double> leans;
  for (const Station& station : stations) leans.push_back(tilt_of(station.site.normal) - clear_tilt(station.site));
  const std::vector<double> needed = leans;
  const auto ease = [&](std::size_t i, std::size_t beside) {
    leans[i] = std::max(leans[i], leans[beside] - kEasing * distance(stations[i].site.tip, stations[beside].site.tip));
  };
  for (std::size_t i = 1; i < leans.size(); ++i) ease(i, i - 1);
  for (std::size_t i = leans.size() - 1; i-- > 0;) ease(i, i + 1);
  for (std::size_t i = 0; i < leans.size(); ++i) {
    const Site& site = stations[i].site;
    stations[i].tilt = std::max(0.0, tilt_of(site.normal) - leans[i]);
    if (leans[i] > needed[i] && !is_clear(site.tip, tilted(site.normal, stations[i].tilt)))
      stations[i].tilt = tilt_of(site.normal) - needed[i];
  }
}

/// Of the two ways to point the nozzle so, the one that the axes reach soonest.
RotaryAngles Swivel::exact_turns(const Station& station) const {
  const RotaryAngles& now = stance_.turns;
  if (station.tilt < 0.01) return {now[0], 0};
  const Vec3& normal = station.site.normal;
  const double bearing = std::atan2(dot(cross(heading_, normal), turn_.direction), dot(heading_, normal)) / kDegree;
  RotaryAngles best = now;
  double least = kInfinity;
  for (const double sense : {1, -1}) {
    RotaryAngles turns{now[0] + std::remainder(bearing + 90 - 90 * sense - now[0], 360), sense * station.tilt};
    turns[0] += turns[0] > turn_.travel.high ? -360 : (turns[0] < turn_.travel.low ? 360 : 0);
    if (turns[1] < tilt_.travel.low - 1e-6 || turns[1] > tilt_.travel.high + 1e-6) continue;
    const double minutes = std::abs(turns[0] - now[0]) / turn_.speed + std::abs(turns[1] - now[1]) / tilt_.speed;
    if (minutes < least - 1e-9) least = minutes, best = turns;
  }
  return best;
}

/// Near the pole, a normal that changes little would need a great turn. There the turn goes no faster than keeps the
/// speed over the part, and the tilt makes the best of it.
RotaryAngles Swivel::lagging_turns(const Station& station) const {
  const RotaryAngles exact = exact_turns(station);
  if (station.tilt > 60) return exact;
  const double minutes = distance(stance_.tip, station.site.tip) / (60 * recipe_.speeds.curved);
  const double arm = kDegree * std::max(distance_xy(station.site.tip, turn_.pivot), 1.0);  // mm for each degree
  // Half of the slides' speed is kept for the tilt.
  const double slide = std::min(slide_speed_, rise_speed_ / std::max(std::sin(station.tilt * kDegree), 1e-3)) / 2;
  const double step = std::min(0.95 * turn_.speed, slide / arm) * minutes * std::min(1.0, station.tilt / kMostLag);
  const double needed = exact[0] - stance_.turns[0],
               ratio = std::sin(kMostLag * kDegree) / std::sin(station.tilt * kDegree);
  const double slack = ratio < 1 ? std::asin(ratio) / kDegree : 180;
  const double lag = std::clamp(needed - std::clamp(needed, -step, step), -slack, slack);
  const double tilt = std::atan(std::tan(exact[1] * kDegree) * std::cos(lag * kDegree)) / kDegree;
  return {exact[0] - lag, std::clamp(tilt, tilt_.travel.low, tilt_.travel.high)};
}

/// The printer moves each axis evenly, so the tip swings on an arc about them. So many degrees keep that near its
/// chord.
double Swivel::widest_swing(const Vec3& tip) const {
  const double arm = std::max(distance(tip, turn_.pivot), distance(tip, tilt_.pivot)) + 1;
  return std::min(3.0, std::sqrt(8 * recipe_.resolution / arm) / kDegree);
}

std::vector<Swivel::Stance> Swivel::steps_between(const Stance& from, const Stance& to) const {
  const double swing = std::abs(to.turns[0] - from.turns[0]) + std::abs(to.turns[1] - from.turns[1]);
  const int count =
      std::max(pieces_of(swing, widest_swing(to.tip)), pieces_of(distance(from.tip, to.tip), 2 * kLongestStep));
  std::vector<Stance> steps;
  for (int i = 1; i <= count; ++i) {
    const double t = 1.0 * i / count;
    steps.push_back({lerp(from.tip, to.tip, t),
                     {std::lerp(from.turns[0], to.turns[0], t), std::lerp(from.turns[1], to.turns[1], t)}});
  }
  return steps;
}

bool Swivel::are_clear(const std::vector<Stance>& steps) const {
  return std::all_of(steps.begin(), steps.end(),
                     [&](const Stance& step) { return is_clear(step.tip, axis_of(step.turns)); });
}

/// Backs off along the nozzle's axis, crosses and comes in, as low as is clear. The way across is straight in the frame
/// that turns with the nozzle, so it goes round a cylinder and not through it.
void Swivel::transfer(const Stance& goal, PrintedLayer& layer) {
  const auto carried_to = [&](const Stance& stance, const RotaryAngles& turns) {
    Vec3 spoke = turned(stance.tip - turn_.pivot, turn_.direction, -stance.turns[0] * kDegree);
    spoke = turned(spoke, tilt_.direction, (turns[1] - stance.turns[1]) * kDegree);
    return turn_.pivot + turned(spoke, turn_.direction, turns[0] * kDegree);
  };
  std::vector<Stance> way = steps_between(stance_, goal);
  for (std::size_t i = 0; i < way.size(); ++i) {
    const double share = static_cast<double>(i + 1) / static_cast<double>(way.size());
    way[i].tip = lerp(carried_to(stance_, way[i].turns), carried_to(goal, way[i].turns), share);
  }
  way.insert(way.begin(), stance_);
  for (int attempt = 0; attempt < 14; ++attempt) {
    const double lift = std::max(1.0, recipe_.z_hop) * std::pow(1.5, attempt);
    std::vector<Stance> steps;
    for (const Stance& step : way) steps.push_back({step.tip + lift * axis_of(step.turns), step.turns});
    steps.push_back(goal);
    if (!are_clear(steps)) continue;
    for (const Stance& step : steps) {
      layer.travel(step.tip, recipe_.speeds.travel, true);
      layer.aim(axis_of(step.turns), step.turns);
    }
    stance_ = goal;
    return;
  }
  throw UnsafeError(
      fmt::format("the head finds no clear way from {} to {}", position_text(stance_.tip), position_text(goal.tip)));
}

/// The steps to a station, with the axes catching up on the way if they must. If even that is not clear, they turn in
/// the air first, and the nozzle leans further.
std::vector<Swivel::Stance> Swivel::steps_to(const Station& station, PrintedLayer& layer) {
  std::vector<Stance> steps = steps_between(stance_, {station.site.tip, lagging_turns(station)});
  if (are_clear(steps)) return steps;
  Station aimed = station;
  for (int extra = 0; extra <= 15; extra += 3) {
    aimed.tilt = std::max(0.0, station.tilt - extra);
    const Stance goal{station.site.tip, exact_turns(aimed)}, start{stance_.tip, goal.turns};
    if (steps = steps_between(stance_, goal); are_clear(steps)) return steps;
    if (steps = steps_between(start, goal); !are_clear({start}) || !are_clear(steps)) continue;
    transfer(start, layer);
    return steps;
  }
  throw UnsafeError(
      fmt::format("at {}, the head cannot pass between the things beside it", position_text(station.site.tip)));
}

void Swivel::follow(const Station& from, const Station& to, Feature feature, PrintedLayer& layer) {
  const std::vector<Stance> steps = steps_to(to, layer);
  const double length = distance(from.site.tip, to.site.tip);
  const double volume = to.width * distance(from.chart, to.chart) * (from.site.depth + to.site.depth) / 2;
  for (const Stance& step : steps) {
    const Vec3 axis = axis_of(step.turns);
    if (volume > 0 && length > 0) {
      layer.lay(step.tip, feature, volume / length, to.site.thickness, recipe_.speeds.curved, recipe_.speeds);
    } else {
      layer.travel(step.tip, recipe_.speeds.travel, false);
    }
    layer.aim(axis, step.turns);
  }
  stance_ = steps.back();
  if (volume == 0) return;
  obstacles_.add(from.site.tip, to.site.tip);
  most_lean_ =
      std::max(most_lean_, std::acos(std::min(1.0, dot(layer.toolpath.moves.back().axis, to.site.normal))) / kDegree);
}

void Swivel::lay(const Strands& strands, const Slice& slice, PrintedLayer& layer, Progress& progress) {
  layer.toolpath.swivels = true;
  if (layer.beads.empty()) {
    layer.toolpath.start = stance_.tip;
    layer.toolpath.start_axis = axis_of(stance_.turns);
    layer.toolpath.start_turns = stance_.turns;
  }
  for (const Strand& strand : strands) {
    progress.check();
    std::vector<Station> stations;
    const bool lifts = strand.retracts || &strand == strands.data();
    if (!lifts) add_stations(strand.approach, {}, slice, stations);
    add_stations(strand.points, strand.widths, slice, stations);
    choose_tilts(stations);
    if (lifts) transfer({stations[0].site.tip, exact_turns(stations[0])}, layer);
    for (std::size_t i = 1; i < stations.size(); ++i) follow(stations[i - 1], stations[i], strand.feature, layer);
  }
}

}  // namespace cusp::additive
