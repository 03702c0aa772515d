#include "verify/height_check.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.hpp"
#include "setup/tooling.hpp"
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
Box span_of(std::span<const Run> runs, const Machine& machine, const Vec3& pivot) {
  Box box;
  for (const Run& run : runs) {
    const Swivel swivel(machine, {pivot, run.toolpath.mounting.tool_length});
    Waypoint last{{kInfinity, 0, 0}};
    for (const Move& move : run.is_transit ? std::span<const Move>() : run.toolpath.moves) {
      const Waypoint next{run.toolpath.frame.outward(move.to), move.turns};
      if (distance(last.tip, next.tip) > 0.7 || largest_turn(last.turns, next.turns) > 3)
        box.add(swivel.slides_for(last = next));
    }
  }
  return box;
}

/// The work positions at which the slides stay a millimetre within their travels.
Box room_for(const Box& span, const Machine& machine) {
  Box room;
  for (int k = 0; k < 3; ++k) {
    const Interval& travel = machine.linear(k).travel;
    room.low[k] = std::ceil(travel.low - span.low[k] + 1);
    room.high[k] = std::floor((k == 2 ? machine.retract_height() : travel.high) - span.high[k] - 1);
  }
  return room;
}

/// `zero` is the program's, in machine coordinates. The tool's length lifts the spindle above it.
void add_position(const Vec3& zero, const Box& room, std::optional<double> length, Findings& findings) {
  const Interval lengths{std::max(0.0, std::ceil(room.low.z - zero.z)), std::floor(room.high.z - zero.z)};
  std::string text =
      fmt::format("in the middle of the platter, the program's zero is at machine {}", position_text(zero));
  if (length) text += fmt::format(", which is work-position {:.3f},{:.3f},{:.3f}", zero.x, zero.y, zero.z + *length);
  if (lengths.low <= lengths.high)
    text += fmt::format("; tools must be {:g} to {:g} mm long from the spindle's nose", lengths.low, lengths.high);
  findings.notes.push_back({"Position", text});
  const bool fits = zero.x >= room.low.x && zero.x <= room.high.x && zero.y >= room.low.y && zero.y <= room.high.y &&
                    length.value_or(lengths.low) >= lengths.low && length.value_or(lengths.low) <= lengths.high;
  if (!fits)
    findings.warnings.push_back({0,
                                 "on the riser that it needs, the work is beyond the machine's travels, or swings into "
                                 "the retracted tool; give work-position to see where"});
}

}  // namespace

std::optional<Vec3> machine_pivot_of(const Machine& machine) {
  if (!machine.tilts_plane || machine.tip_control == TipControl::kNone || machine.bodies.platter_diameter == 0 ||
      Swivel(machine, {}).table_axes() < 2)
    return std::nullopt;
  return Vec3{machine.chain[0].pivot.x, machine.chain[0].pivot.y, machine.chain[1].pivot.z};
}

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
  // Work that has not been placed is taken to stand on its riser, in the middle of the platter.
  const std::optional<Vec3> crossing =
      findings.platter && !work_position && reading.pivot_line == 0 ? machine_pivot_of(machine) : std::nullopt;
  const Vec3 pivot = crossing ? findings.platter.value_or(Vec3{}) + machine.bodies.platter_drop * kUp : mounting.pivot;
  const Swivel swivel(machine, {pivot, mounting.tool_length});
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
  Box span = span_of(runs, machine, pivot);
  span.high.z = std::max(span.high.z, highest);
  const Box room = room_for(span, machine);
  if (crossing) return add_position(*crossing - pivot, room, tool_length_of(runs.front().use->settings), findings);
  const std::string where =
      swivel.table_axes() > 0 ? fmt::format(", with the rotary axes' pivot at {}", position_text(pivot)) : "";
  if (room.low.z > room.high.z) {
    findings.warnings.push_back({0, fmt::format("at no height can the work both be reached and swing clear of the "
                                                "retracted tool{}; give work-position to check it",
                                                where)});
    return;
  }
  findings.notes.push_back(
      {"Position", fmt::format("work-position must be within X{:g} to {:g}, Y{:g} to {:g} and Z{:g} to {:g}{}",
                               room.low.x, room.high.x, room.low.y, room.high.y, room.low.z, room.high.z, where)});
}

}  // namespace cusp
