#include "roughing/dig.hpp"

#include <utility>

#include "base/parallel.hpp"
#include "toolpath/fitting.hpp"

namespace cusp::roughing {

Dig::Dig(const Task& task, const RouteSettings& route, const Levelling& levelling, Stock stock, double deepest,
         double ridge)
    : task_(task),
      route_(route),
      cutter_(route.blank.cutter),
      levelling_(levelling),
      stock_(std::move(stock)),
      deepest_(deepest),
      gauge_(gauge_of(cutter_, stock_, levelling.stepover, ridge)) {
  gauge_.error = std::max(gauge_.error, 2 * route.limits.resolution);
  gauge_.least = std::max(3 * gauge_.noise(), levelling.threshold);
  gauge_.ramp = std::tan(levelling.ramp_angle * kDegree);
  gauge_.stepdown = levelling.stepdown;
}

Box Dig::bounds() const {
  Box box = widened(stock_.bounds(), 1.7 * cutter_.radius + stock_.slack());
  box.low.z = box.high.z = std::clamp(0.0, levelling_.heights.low, levelling_.heights.high);
  return box;
}

double Dig::level_at(double z) const {
  return route_.limits.resolution * std::ceil(z / route_.limits.resolution - 0.12);
}

bool Dig::spares_holder(const Vec3& tip) const {
  const double gap = levelling_.holder_gap;
  return std::none_of(cutter_.collars.begin(), cutter_.collars.end(), [&](const Collar& collar) {
    return stock_.rises_above(tip + (collar.height - gap) * kUp, collar.radius + gap + stock_.slack());
  });
}

double Dig::top_over(const Vec3& tip) const { return stock_.resting(cutter_, 3 * gauge_.noise(), tip, tip, tip.z); }

void Dig::clear(const Room& room, double z, const Material::Choice& choice, Progress& progress) {
  // The margin takes up the errors of the outline, the fields and the fitting, so that the allowance is never cut.
  const double margin = 2.5 * gauge_.error;
  const TipTest spares_tool = [&](const Vec3& tip) {
    return !stock_.rises_above(tip + cutter_.flute * kUp, cutter_.radius) &&
           !stock_.rises_above(tip + deepest_ * kUp, cutter_.radius - margin - gauge_.noise()) && spares_holder(tip);
  };
  Polygons area = room.at(z, spares_tool, gauge_.error, cutter_.taper > 0, progress);
  for (Polyline& loop : area) loop = thinned(loop, gauge_.error / 2);
  area = offset(area, -margin, gauge_.error / 4);
  if (area.empty()) return;
  const StockTop top = [&](const Vec3& tip) { return top_over(tip); };
  add(clear_level(area, Material(stock_, cutter_, z, gauge_, choice), gauge_, top, position(), progress), progress);
}

Cut Dig::fitted(const Stroke& stroke) const {
  // Only a finished wall is fitted against the part. Other strokes keep a margin, and are proved with the rest later.
  static const TriangleTree nothing{Mesh{}};
  const bool exact = !stroke.normals.empty();
  const Fitter fitter(exact ? task_.contact : ContactModel(nothing, cutter_, 0, -1e9),
                      exact ? Finish{1e6, task_.finish.tolerance} : Finish{1e6, 2 * gauge_.error}, route_.limits);
  Stations stations;
  for (std::size_t i = 0; i < stroke.points.size(); ++i)
    stations.push_back({stroke.points[i] + cutter_.lift(), exact ? stroke.normals[i] : kUp});
  return {fitter.tip_at(stations.front()), fitter.fit(stations, stroke.motion)};
}

/// To and fro over the beginning of the chain, falling all the way.
Stroke Dig::ramp_into(const Chain& chain, double top) const {
  Polyline lane;
  for (const Stroke& stroke : chain) {
    for (const Vec3& point : stroke.points) {
      if (length_of(lane) < 2 * cutter_.radius && (lane.empty() || distance_xy(point, lane.back()) > 1e-6))
        lane.push_back(point);
    }
  }
  Stroke ramp{Motion::kPlunge, {lane.front()}};
  const double length = length_of(lane), fall = top + gauge_.noise() - lane.front().z;
  if (length < gauge_.noise()) return ramp;
  // Each trip out and back is as short as the whole number of them allows.
  const int trips = pieces_of(fall / gauge_.ramp, 2 * length);
  while (lane.size() > 2 && 2 * trips * gauge_.ramp * length_of({lane.begin(), lane.end() - 1}) > fall) lane.pop_back();
  Polyline trip = lane;
  trip.insert(trip.end(), lane.rbegin() + 1, lane.rend());
  const double slope = fall / trips / length_of(trip);
  double height = ramp.points[0].z + fall;
  ramp.points[0].z = height;
  for (int i = 0; i < trips; ++i) {
    for (std::size_t k = 1; k < trip.size(); ++k) {
      height -= slope * distance(trip[k - 1], trip[k]);
      ramp.points.push_back({trip[k].x, trip[k].y, std::max(height, trip[k].z)});
    }
  }
  ramp.points.back() = lane.front();
  return ramp;
}

void Dig::add(const std::vector<Chain>& chains, Progress& progress) {
  std::vector<const Stroke*> strokes;
  for (const Chain& chain : chains) {
    for (const Stroke& stroke : chain) strokes.push_back(&stroke);
  }
  const std::vector<Cut> pieces =
      parallel_map(strokes.size(), 1, progress, [&](std::size_t i) { return fitted(*strokes[i]); });
  auto piece = pieces.begin();
  for (const Chain& chain : chains) {
    const Vec3 start = piece->start;
    const double top = top_over(start);
    Cut cut = top > start.z + gauge_.noise() ? fitted(ramp_into(chain, top)) : Cut{start, {}};
    for (std::size_t i = 0; i < chain.size(); ++i, ++piece) {
      // Exact strokes round their ends in their own way.
      if (piece->start != (cut.moves.empty() ? cut.start : cut.moves.back().to))
        cut.moves.push_back({chain[i].motion, piece->start});
      cut.moves.insert(cut.moves.end(), piece->moves.begin(), piece->moves.end());
    }
    Vec3 from = cut.start;
    for (const Move& move : cut.moves) stock_.cut(cutter_, Span(std::exchange(from, move.to), move.to, move.arc));
    if (!cut.moves.empty()) cuts_.push_back(std::move(cut));
    progress.check();
  }
}

}  // namespace cusp::roughing
