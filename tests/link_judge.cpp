#include "tests/link_judge.hpp"

#include <fmt/core.h>

namespace cusp::test {
namespace {

/// Of a point at `out` from the axis and `up` from the tip; zero or less inside.
double distance_to_tool(const Cutter& cutter, double out, double up) {
  const auto to_cylinder = [&](double radius, double bottom) {
    return out < radius && up > bottom ? std::max(out - radius, bottom - up)
                                       : std::hypot(std::max(0.0, out - radius), std::max(0.0, bottom - up));
  };
  const double corner = cutter.radius - cutter.flat;
  double least = to_cylinder(cutter.flat, corner) - corner;
  if (cutter.taper > 0) {
    const double rim = cutter.taper * cutter.radius,
                 to_flank = distance_to_segment({out, up, 0}, {}, {cutter.radius, rim, 0});
    least = std::min(to_cylinder(cutter.radius, rim),
                     out < cutter.radius && up > cutter.taper * out ? -to_flank : to_flank);
  }
  for (const Collar& collar : cutter.collars) least = std::min(least, to_cylinder(collar.radius, collar.height));
  return least;
}

/// From the tool anywhere in a box of tips, up to `limit`.
double clearance(const Cutter& cutter, const Vec3& a, const Vec3& b, const std::vector<Vec3>& points, double limit) {
  const double reach = limit + (cutter.collars.empty() ? cutter.radius : cutter.collars.back().radius);
  for (const Vec3& point : points) {
    const double up = point.z - std::min(a.z, b.z);
    const double x = std::abs(point.x - (a.x + b.x) / 2) - std::abs(a.x - b.x) / 2;
    const double y = std::abs(point.y - (a.y + b.y) / 2) - std::abs(a.y - b.y) / 2;
    if (x > reach || y > reach || up < -std::abs(limit)) continue;
    limit = std::min(limit, distance_to_tool(cutter, std::hypot(std::max(x, 0.0), std::max(y, 0.0)), up));
  }
  return limit;
}

void cut(const Cutter& cutter, const Polyline& tips, std::vector<Vec3>& stock) {
  const double corner = cutter.taper > 0 ? 0 : cutter.radius - cutter.flat, length = length_of(tips);
  for (Vec3& point : stock) {
    if (distance_xy(point, tips.front()) > length + cutter.radius) continue;
    for (const Vec3& tip : tips) {
      const double out = distance_xy(point, tip), over = std::max(0.0, out - cutter.flat);
      if (out >= cutter.radius) continue;
      point.z = std::min(
          point.z, tip.z + cutter.taper * over + corner - std::sqrt(std::max(0.0, corner * corner - over * over)));
    }
  }
}

}  // namespace

std::string LinkJudge::fault_in(const Toolpath& toolpath, double feed, bool with_leads) {
  const Cutter& cutter = toolpath.cutter;
  for (std::size_t i = 0; i < toolpath.moves.size(); ++i) {
    const Move& move = toolpath.moves[i];
    const Vec3& from = toolpath.before(i);
    const bool is_fast = move.motion == Motion::kRapid || move.feed > feed;
    const bool cuts = !is_fast && (with_leads || move.motion != Motion::kLink);
    const bool rises = from.x == move.to.x && from.y == move.to.y && move.to.z > from.z;
    const double needed = is_fast && !rises ? 0.97 * gap : -0.02;
    const Span span(toolpath, i);
    const int pieces = pieces_of(span.length(), cuts ? 0.01 : 0.25);
    Polyline tips;
    for (int k = 0; k <= pieces; ++k) tips.push_back(span.at(1.0 * k / pieces));
    double least = kInfinity;
    const auto probe = [&](const Vec3& a, const Vec3& b) {
      least = std::min({least, clearance(cutter, a, b, solid, gap), cuts ? gap : clearance(cutter, a, b, stock, gap)});
    };
    for (std::size_t k = 0; k < (rises ? 1 : tips.size()); k += cuts ? 25 : 1) probe(tips[k], tips[k]);
    if (move.motion == Motion::kRapid && !straight_rapids) probe(from, move.to);
    if (least < needed) {
      return fmt::format("move {} from {} {} {} to {} {} {} at F{} keeps {} of {}", i, from.x, from.y, from.z,
                         move.to.x, move.to.y, move.to.z, move.feed, least, needed);
    }
    if (cuts) cut(cutter, tips, stock);
  }
  return "";
}

}  // namespace cusp::test
