#include "tests/replay_judge.hpp"

#include <fmt/core.h>

#include "base/text.hpp"
#include "machine/rapids.hpp"
#include "readback/reading.hpp"

namespace cusp::test {
namespace {

constexpr double kPitch = 0.8, kStride = 0.25;

/// With `hollow`, only the outermost.
Polyline points_in(const Box& box, bool hollow) {
  const Vec3 size = box.size();
  const std::array counts{pieces_of(size.x, kPitch), pieces_of(size.y, kPitch), pieces_of(size.z, kPitch)};
  Polyline points;
  for (int i = 0; i <= counts[0]; ++i) {
    for (int j = 0; j <= counts[1]; ++j) {
      for (int k = 0; k <= counts[2]; ++k) {
        if (!hollow || i % counts[0] == 0 || j % counts[1] == 0 || k % counts[2] == 0)
          points.push_back(box.low + Vec3{size.x * i / counts[0], size.y * j / counts[1], size.z * k / counts[2]});
      }
    }
  }
  return points;
}

/// How far a point is within the cutter and its shank, and within the collars.
std::pair<double, double> depths_in(const Cutter& cutter, const Vec3& offset, const Vec3& axis) {
  const double up = dot(offset, axis), out = std::sqrt(std::max(0.0, dot(offset, offset) - up * up));
  const double beyond = std::max(0.0, out - cutter.flat), below = std::max(0.0, cutter.corner() - up);
  const double own = cutter.corner() > 0 ? cutter.corner() - std::sqrt(beyond * beyond + below * below)
                                         : std::min(cutter.radius - out, up);
  double holder = -1;
  for (const Collar& collar : cutter.collars)
    holder = std::max(holder, std::min(collar.radius - out, up - collar.height));
  return {own, holder};
}

class Replay {
 public:
  Replay(const BoxScene& scene, double depth) : stock_(points_in(scene.stock, false)), depth_(depth) {
    for (const std::vector<Box>* boxes : {&scene.part, &scene.clamps}) {
      for (const Box& box : *boxes) std::ranges::copy(points_in(box, true), std::back_inserter(solid_));
    }
  }

  std::string stamp(const Cutter& cutter, const Vec3& tip, const Vec3& axis, bool may_cut) {
    if (distance(tip, last_tip_) + 40 * distance(axis, last_axis_) > kMargin || &cutter != last_cutter_)
      gather(cutter, tip, axis);
    for (const Vec3& point : near_solid_) {
      const auto [own, holder] = depths_in(cutter, point - tip, axis);
      if (std::max(own, holder) > depth_) return "the part or a clamp is hit at " + position_text(point);
    }
    for (Vec3* point : near_stock_) {
      const auto [own, holder] = depths_in(cutter, *point - tip, axis);
      if (holder > depth_) return "the holder hits the stock at " + position_text(*point);
      if (own > depth_ && !may_cut) return "a fast move hits the stock at " + position_text(*point);
      if (own > 0 && may_cut) *point = kGone;
    }
    return "";
  }

 private:
  static constexpr double kMargin = 3;
  static constexpr Vec3 kGone{1e6, 1e6, -1e6};

  /// The points that the tool could touch before it has moved by the margin.
  void gather(const Cutter& cutter, const Vec3& tip, const Vec3& axis) {
    std::tie(last_tip_, last_axis_, last_cutter_) = std::tuple(tip, axis, &cutter);
    const auto is_near = [&](const Vec3& point) {
      const double own = depths_in(cutter, point - tip, axis).first;
      return own > -2 * kMargin || dot(point - tip, axis) > first_collar(cutter) - 2 * kMargin;
    };
    std::erase(stock_, kGone);
    near_solid_.clear();
    near_stock_.clear();
    std::ranges::copy_if(solid_, std::back_inserter(near_solid_), is_near);
    for (Vec3& point : stock_) {
      if (is_near(point)) near_stock_.push_back(&point);
    }
  }
  static double first_collar(const Cutter& cutter) {
    return cutter.collars.empty() ? kInfinity : cutter.collars[0].height;
  }

  Polyline stock_, solid_, near_solid_;
  std::vector<Vec3*> near_stock_;
  double depth_;
  Vec3 last_tip_, last_axis_;
  const Cutter* last_cutter_ = nullptr;
};

}  // namespace

std::string collision_in(const std::string& program, const Machine& machine, const std::vector<Cutter>& cutters,
                         const BoxScene& scene, double fast_feed, double depth) {
  Replay replay(scene, depth);
  for (Toolpath read : read_program(program, &machine).runs) {
    const Cutter& cutter = cutters.at(std::max(1, read.cutter.number) - 1);
    read.cutter = cutter;
    const Toolpath run = read.swivels ? read : as_run(machine, read);
    Vec3 axis = run.start_axis;
    for (std::size_t i = 0; i < run.moves.size(); ++i) {
      const Move& move = run.moves[i];
      const Span span(run, i);
      const int steps = pieces_of(span.length() + 20 * distance(axis, move.axis), kStride);
      for (int k = 1; k <= steps; ++k) {
        const double t = 1.0 * k / steps;
        // The machine turns the tool about its tip.
        const std::string hit =
            replay.stamp(cutter, run.frame.outward(span.at(t)), run.frame.outward(unit(lerp(axis, move.axis, t))),
                         move.motion != Motion::kRapid && move.feed <= fast_feed);
        if (!hit.empty()) return fmt::format("line {}: {}", move.line, hit);
      }
      axis = move.axis;
    }
  }
  return "";
}

}  // namespace cusp::test
