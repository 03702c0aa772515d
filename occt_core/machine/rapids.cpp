#include "machine/rapids.hpp"

#include "base/parallel.hpp"
#include "machine/swivel.hpp"

namespace cusp {
namespace {

Toolpath as_swivelled(const Machine& machine, const Toolpath& toolpath, double error) {
  const Swivel swivel(machine, toolpath.mounting);
  Toolpath run = toolpath;
  Progress unwatched;
  run.moves =
      parallel_collect<Move>(toolpath.moves.size(), 512, unwatched, [&](std::size_t i, std::vector<Move>& moves) {
        for (const auto& [tip, turns] :
             swivel.divided(waypoint_before(toolpath, i), waypoint_before(toolpath, i + 1), toolpath.cutter, error)) {
          Move& move = moves.emplace_back(toolpath.moves[i]);
          std::tie(move.to, move.turns, move.axis) = std::tuple(tip, turns, swivel.axis_at(turns));
        }
      });
  return run;
}

}  // namespace

Toolpath as_run(const Machine& machine, const Toolpath& toolpath) {
  return as_run(machine, toolpath, machine.resolution / 20);
}

Toolpath as_run(const Machine& machine, const Toolpath& toolpath, double error) {
  if (toolpath.swivels) return as_swivelled(machine, toolpath, error);
  if (machine.straight_rapids) return toolpath;
  Toolpath run = toolpath;
  run.moves.clear();
  for (std::size_t i = 0; i < toolpath.moves.size(); ++i) {
    const Move& move = toolpath.moves[i];
    if (move.motion == Motion::kRapid) {
      const Vec3& from = toolpath.before(i);
      std::array<double, 3> minutes{};
      for (int k = 0; k < 3; ++k) minutes[k] = std::abs(move.to[k] - from[k]) / machine.linear(k).speed;
      std::array<double, 3> arrivals = minutes;
      std::sort(arrivals.begin(), arrivals.end());
      for (int stage = 0; stage < 2; ++stage) {
        if (arrivals[stage] == 0 || arrivals[stage] == arrivals[stage + 1]) continue;
        Vec3& bend = run.moves.emplace_back(move).to;
        for (int k = 0; k < 3; ++k)
          bend[k] =
              minutes[k] > arrivals[stage] ? std::lerp(from[k], move.to[k], arrivals[stage] / minutes[k]) : move.to[k];
      }
    }
    run.moves.push_back(move);
  }
  return run;
}

std::optional<Box> stray_box(const Toolpath& toolpath, std::size_t move) {
  if (toolpath.moves[move].motion != Motion::kRapid) return std::nullopt;
  Box box;
  for (const Vec3& end : {toolpath.before(move), toolpath.moves[move].to}) box.add(end);
  const Vec3 size = box.size();
  const auto axes = std::ranges::count_if(std::array{size.x, size.y, size.z}, [](double side) { return side > 1e-9; });
  return axes > 1 ? std::optional(box) : std::nullopt;
}

}  // namespace cusp
