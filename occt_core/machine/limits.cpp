#include "machine/limits.hpp"

#include <fmt/core.h>

#include "base/text.hpp"
#include "machine/swivel.hpp"

namespace cusp {

std::vector<Remark> breaches_of(const Machine& machine, std::span<const Toolpath> toolpaths,
                                const std::optional<Vec3>& work_position) {
  std::vector<Remark> breaches;
  std::string seen;
  const auto breach = [&](char limit, int line, auto text) {
    if (seen.find(limit) != std::string::npos) return;
    seen += limit;
    breaches.push_back({line, fmt::format("{} on the {}", text(), excerpt(machine.title))});
  };
  Box box;
  const auto visit_slides = [&](const Vec3& tip, const Vec3& slides, int line) {
    box.add(slides);
    for (int i = 0; i < 3; ++i) {
      const Axis& axis = machine.linear(i);
      // The tool crosses to each start at the retract height, so no move may be above that.
      const Interval room{axis.travel.low, i == 2 ? machine.retract_height() : axis.travel.high};
      const double at = slides[i] + work_position.value_or(Vec3{})[i], span = room.high - room.low;
      const char* capped = room.high < axis.travel.high ? " up to the tool-change height" : "";
      if (work_position ? at >= room.low - 1e-6 && at <= room.high + 1e-6 : box.size()[i] <= span + 1e-6) continue;
      breach(axis.name, line, [&] {
        return work_position ? fmt::format("at {}, {} would be at {:.3f}, outside its travel of {} to {}{}",
                                           position_text(tip), axis.name, at, room.low, room.high, capped)
                             : fmt::format("at {}, the path has spanned {:.3f} mm along {}, which travels {} mm{}",
                                           position_text(tip), box.size()[i], axis.name, span, capped);
      });
    }
  };
  for (const Toolpath& path : toolpaths) {
    const Swivel swivel(machine, path.mounting);
    const bool is_three_axis = path.is_three_axis();
    const auto visit = [&](const Vec3& tip, const RotaryAngles& turns, int line) {
      visit_slides(tip, is_three_axis ? tip : swivel.slides_for({path.frame.outward(tip), turns}), line);
      for (std::size_t i = 0; i < swivel.rotaries().size(); ++i) {
        const Axis& axis = swivel.rotaries()[i];
        if (turns[i] >= axis.travel.low - 1e-6 && turns[i] <= axis.travel.high + 1e-6) continue;
        breach(axis.name, line, [&] {
          return fmt::format("{} needs {}{:g}, outside its travel of {} to {}",
                             is_three_axis ? "three-axis work" : "the move to " + position_text(tip), axis.name,
                             turns[i], axis.travel.low, axis.travel.high);
        });
      }
    };
    const int first = path.moves.empty() ? 0 : path.moves.front().line, tool = path.cutter.number;
    if (path.rpm > machine.max_rpm) {
      breach('S', first, [&] {
        return fmt::format("T{} turns at {:g} rpm, over the spindle's limit of {:g}", tool, path.rpm, machine.max_rpm);
      });
    }
    if (tool > machine.tool_change.highest_number) {
      breach('T', first, [&] {
        return fmt::format("T{} is over the highest tool number, {},", tool, machine.tool_change.highest_number);
      });
    }
    if (path.coolant != "off" && !machine.coolant.contains(path.coolant)) {
      breach('M', first, [&] { return fmt::format("T{} asks for {} coolant, and there is none", tool, path.coolant); });
    }
    if (!path.moves.empty() || !work_position) visit(path.start, path.start_turns, first);
    for (std::size_t i = 0; i < path.moves.size(); ++i) {
      const Move& move = path.moves[i];
      if (move.feed > machine.max_feed) {
        breach('F', move.line, [&] {
          return fmt::format("at {}, the feed is {:g} mm/min, over the limit of {:g}", position_text(move.to),
                             move.feed, machine.max_feed);
        });
      }
      Polyline tips;
      Span(path, i).flatten(machine.resolution, tips);
      for (const Vec3& tip : tips) visit(tip, move.turns, move.line);
    }
  }
  return breaches;
}

}  // namespace cusp
