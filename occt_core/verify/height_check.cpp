#include "verify/height_check.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.hpp"
#include "verify/runs.hpp"

namespace cusp {
namespace {

/// How far the part, the fixtures and the stock before any cut reach along a direction.
class WorkHeight {
 public:
  WorkHeight(const Workpiece& workpiece, const CollisionScene& scene)
      : scene_(scene), blank_(workpiece.stock ? mesh_of(workpiece.blank) : Mesh{}) {}

  double along(const Vec3& up) const {
    double height = -kInfinity;
    for (const TriangleTree* tree : {&scene_.part(), &scene_.fixtures(), &blank_}) {
      if (!tree->nodes().empty()) height = std::max(height, height_along(*tree, up));
    }
    return height;
  }

 private:
  const CollisionScene& scene_;
  TriangleTree blank_;
};

void check_floor(const Run& run, const Part& part, Findings& findings) {
  const Settings& settings = run.use->settings;
  const std::vector<Move>& moves = run.toolpath.moves;
  const double floor = settings.floor.value_or(part.bounds.low.z) - settings.tolerance;
  const auto low = std::find_if(moves.begin(), moves.end(), [&](const Move& move) { return move.to.z < floor; });
  if (low == moves.end()) return;
  (settings.floor ? findings.faults : findings.warnings)
      .push_back({low->line, fmt::format("the tip goes below the {}, to {}", settings.floor ? "floor" : "part's bottom",
                                         position_text(low->to))});
}

/// Of the slides, as a program without tip control would state them.
Box span_of(std::span<const Run> runs, const Machine& machine) {
  Box box;
  for (const Run& run : runs) {
    const Swivel swivel(machine, run.toolpath.mounting);
    Waypoint last{{kInfinity, 0, 0}};
    for (const Move& move : run.is_transit ? std::span<const Move>() : run.toolpath.moves) {
      const Waypoint next{run.toolpath.frame.outward(move.to), move.turns};
      if (distance(last.tip, next.tip) > 0.7 || largest_turn(last.turns, next.turns) > 3)
        box.add(swivel.slides_for(last = next));
    }
  }
  return box;
}

}  // namespace

void check_heights(const Reading& reading, std::span<const Run> runs, const Workpiece& workpiece,
                   const CollisionScene& scene, Findings& findings) {
  constexpr double kSlack = 0.005;
  const WorkHeight work(workpiece, scene);
  const auto blind = std::find_if(reading.blind_moves.begin(), reading.blind_moves.end(),
                                  [&](const BlindMove& move) { return move.height < work.along(move.up) - kSlack; });
  if (blind != reading.blind_moves.end()) {
    findings.faults.push_back(
        {blind->line,
         fmt::format("the tool is at Z{:.3f}, below the top of the {}, {}", blind->height,
                     workpiece.stock || !workpiece.fixture_boxes.empty() ? "work" : "part",
                     blind->changes_tool ? "when it is changed" : "where the program has not stated X and Y")});
  }
  const std::size_t before = findings.faults.size() + findings.warnings.size();
  for (const Run& run : runs) {
    if (run.toolpath.is_three_axis() && findings.faults.size() + findings.warnings.size() == before)
      check_floor(run, workpiece.part, findings);
  }
}

void check_swings(const Reading& reading, std::span<const Run> runs, const Machine& machine, const Mounting& mounting,
                  const std::optional<Vec3>& work_position, const Workpiece& workpiece, const CollisionScene& scene,
                  Findings& findings) {
  if (!machine.has_y) return;  // the tool leaves sideways, and the work only spins
  const Swivel swivel(machine, mounting);
  const WorkHeight work(workpiece, scene);
  double highest = -kInfinity;  // of the work, in the slides' Z
  for (Transit transit : reading.transits) {
    const bool turns = transit.from_angles != transit.to_angles;
    if (work_position ? !transit.anywhere : !turns) continue;
    const double level = std::min(transit.from.z, transit.to.z);
    transit.from.z = transit.to.z = 0;
    double top = -kInfinity;
    for (const auto& [tip, angles] : waypoints_of(transit, machine, swivel)) {
      const Vec3 up = swivel.table_axes() == std::ssize(swivel.rotaries()) ? swivel.frame_at(angles).z : kUp;
      top = std::max(top, work.along(up) - dot(tip, up));
    }
    highest = std::max(highest, top);
    if (!work_position || top <= level) continue;
    findings.faults.push_back(
        {transit.line, fmt::format("the retracted tool may be anywhere over the work, which {} {:.1f} mm above its "
                                   "tip; lower the work, or use a shorter tool",
                                   turns ? "swings to" : "stands", top - level)});
    findings.swing_collides = true;
    return;
  }
  const auto tilts = [](const Run& run) { return !run.is_transit && !run.toolpath.is_three_axis(); };
  if (work_position || std::none_of(runs.begin(), runs.end(), tilts)) return;
  Box span = span_of(runs, machine);
  span.high.z = std::max(span.high.z, highest);
  std::array<Interval, 3> room;
  for (int k = 0; k < 3; ++k) {
    const Interval& travel = machine.linear(k).travel;
    room[k] = {std::ceil(travel.low - span.low[k] + 1),
               std::floor((k == 2 ? machine.retract_height() : travel.high) - span.high[k] - 1)};
  }
  const std::string pivot =
      swivel.table_axes() > 0 ? fmt::format(", with the rotary axes' pivot at {}", position_text(mounting.pivot)) : "";
  if (room[2].low > room[2].high) {
    findings.warnings.push_back({0, fmt::format("at no height can the work both be reached and swing clear of the "
                                                "retracted tool{}; give work-position to check it",
                                                pivot)});
    return;
  }
  findings.notes.push_back(
      {"Position",
       fmt::format("work-position must be within X{:g} to {:g}, Y{:g} to {:g} and Z{:g} to {:g}{}", room[0].low,
                   room[0].high, room[1].low, room[1].high, room[2].low, room[2].high, pivot)});
}

}  // namespace cusp
