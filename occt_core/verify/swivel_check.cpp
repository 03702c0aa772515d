#include "verify/swivel_check.hpp"

#include <utility>

#include "base/parallel.hpp"
#include "verify/sweep.hpp"

namespace cusp {
namespace {

/// How far the tool's points within a box may move between two stances. They are no further than `width` from its axis.
double travel_of(const Box& box, double width, const Stance& from, const Stance& to) {
  const double step = distance(from.centre, to.centre), turn = distance(from.axis, to.axis);
  const Vec3 offset = box.centre() - from.centre, half = box.size() / 2;
  double top = dot(offset, from.axis) + step + turn * (norm(offset) + norm(half));
  for (int k = 0; k < 3; ++k) top += std::abs(from.axis[k]) * half[k];
  return step + turn * (std::max(top, 0.0) + width);
}

/// Of the cutter and its shank, near the part.
double travel_of(const Part& part, const PosedTool& tool, const Stance& from, const Stance& to) {
  return travel_of(part.bounds, tool.cutter().radius + tool.surroundings().allowance, from, to);
}

/// Those of the moves from `first` to before `end` that are not plainly clear of the part. Over several moves, each
/// point of the core runs near a chord. One of length l, whose ends are both d from the mesh, comes no nearer than √(d²
/// − l²/4).
std::vector<std::size_t> close_moves(const Part& part, const PosedTool& tool, const std::vector<Stance>& stances,
                                     std::size_t first, std::size_t end) {
  constexpr std::size_t kStretch = 8;
  constexpr double kRoom = 0.25;  // mm; a search that finds nothing so near ends soon, and roughing leaves more
  const double reach = tool.cutter().corner() + tool.surroundings().allowance;
  const auto apart = [&](std::size_t i) { return reach + tool.nearest(stances[i], kRoom).value; };
  std::vector<std::size_t> close;
  const auto divide = [&](const auto& self, std::size_t a, double from_a, std::size_t b, double from_b) -> void {
    double stray = part.mesh_error;
    for (std::size_t i = a + 1; i < b; ++i) {
      const Stance even = between(stances[a], stances[b], static_cast<double>(i - a) / static_cast<double>(b - a));
      stray = std::max(stray, part.mesh_error + travel_of(part, tool, stances[i], even));
    }
    const double length = travel_of(part, tool, stances[a], stances[b]), nearer = std::min(from_a, from_b);
    const double sag = length * distance(stances[a].axis, stances[b].axis) / 6;
    if (nearer > 0 && square(nearer) - square(length / 2) > square(reach + stray + sag)) return;
    if (b == a + 1 || std::max(from_a, from_b) < reach + 0.05) {
      for (std::size_t i = a; i < b; ++i) close.push_back(i);
      return;
    }
    const std::size_t middle = (a + b) / 2;
    const double from_middle = apart(middle);
    self(self, a, from_a, middle, from_middle);
    self(self, middle, from_middle, b, from_b);
  };
  double last = apart(first);
  for (std::size_t a = first; a < end; a += kStretch) {
    const std::size_t b = std::min(end, a + kStretch);
    const double next = apart(b);
    divide(divide, a, std::exchange(last, next), b, next);
  }
  return close;
}

Gouge deepest_cut(const Part& part, const PosedTool& tool, const Stance& from, const Stance& to, double tolerance,
                  double least, SurfaceProbe& probe) {
  const Cutter& cutter = tool.cutter();
  const double travel = travel_of(part, tool, from, to);
  const double near = distance(from.centre, to.centre) + 2 * cutter.radius * distance(from.axis, to.axis);
  if (travel == 0) return {};
  // Probes are close enough to measure the cutter's depth, and for the shank to jump over nothing.
  const double spacing = std::sqrt(8 * std::max(cutter.corner(), cutter.radius / 8) * tolerance / 10);
  const double stride = std::min(spacing / std::max(near, 1e-9), cutter.radius / 8 / travel);
  Gouge found{{}, least};
  for (double t = 0, last = -1; last < 1;) {
    const Stance stance = between(from, to, t);
    const Hit hit = tool.nearest(stance, std::max((1 - t) * travel, part.mesh_error));
    last = std::exchange(t, std::min(1.0, t + std::max(stride, hit.value / travel)));
    if (hit.triangle < 0 || part.mesh_error - hit.value <= found.depth) continue;
    const Vec3 point = probe.at(hit.triangle, weights_of(part.mesh.corners(hit.triangle), hit.point)).point;
    const double depth =
        tool.surroundings().allowance - cutter.gap_to(frame_along(stance.axis).inward(point - tool.tip_of(stance)));
    if (depth > found.depth) found = {point, depth};
  }
  return found;
}

}  // namespace

SwivelFaults faults_of(const Part& part, const PosedTool& tool, const Toolpath& toolpath, double tolerance,
                       Progress& progress) {
  constexpr std::size_t kChunk = 256;
  const std::vector<Stance> stances = stances_of(toolpath);
  const std::size_t count = toolpath.moves.size();
  const auto gouges_in = [&](std::size_t chunk, std::vector<Gouge>& found) {
    SurfaceProbe probe(part);
    Gouge deepest;
    for (const std::size_t i :
         close_moves(part, tool, stances, chunk * kChunk, std::min(count, (chunk + 1) * kChunk))) {
      Gouge cut =
          deepest_cut(part, tool, stances[i], stances[i + 1], tolerance, std::min(deepest.depth, tolerance), probe);
      cut.line = toolpath.moves[i].line;
      if (cut.depth > tolerance) found.push_back(cut);
      if (cut.depth > deepest.depth) deepest = cut;
    }
    if (found.empty() && deepest.depth > 0) found.push_back(deepest);
  };
  const Surroundings& around = tool.surroundings();
  const Box work{around.middle - around.size * Vec3{1, 1, 1}, around.middle + around.size * Vec3{1, 1, 1}};
  const std::vector<Collar> collars = with_collars(tool.cutter(), around.spindle).collars;
  const double widest = collars.empty() ? tool.cutter().radius : collars.back().radius;
  const auto collision_in = [&](std::size_t i, std::vector<Gouge>& found) {
    const int pieces = pieces_of(travel_of(work, widest, stances[i], stances[i + 1]), around.gap / 2);
    for (int k = 1; k <= pieces; ++k) {
      const Stance stance = between(stances[i], stances[i + 1], 1.0 * k / pieces);
      if (tool.collision_at(stance)) return found.push_back({tool.tip_of(stance), 0, toolpath.moves[i].line});
    }
  };
  return {parallel_collect<Gouge>((count + kChunk - 1) / kChunk, 1, progress, gouges_in),
          parallel_collect<Gouge>(count, kChunk, progress, collision_in)};
}

}  // namespace cusp
