#include "operations/multiaxis/notes.hpp"

#include <fmt/format.h>

#include "base/text.hpp"
#include "machine/swivel.hpp"

namespace cusp {

void add_rotary_notes(const Machine& machine, OperationResult& done) {
  if (std::all_of(done.toolpaths.begin(), done.toolpaths.end(), std::mem_fn(&Toolpath::is_three_axis))) return;
  const Toolpath& first = done.toolpaths.front();
  const Swivel swivel(machine, first.mounting);
  std::vector<std::string> ranges;
  for (std::size_t i = 0; i < swivel.rotaries().size(); ++i) {
    Interval range{kInfinity, -kInfinity};
    double travel = 0;
    for (const Toolpath& toolpath : done.toolpaths) {
      for (std::size_t k = 0; k < toolpath.moves.size(); ++k) {
        const double angle = toolpath.moves[k].turns[i];
        range = {std::min(range.low, angle), std::max(range.high, angle)};
        travel += std::abs(angle - waypoint_before(toolpath, k).turns[i]);
      }
    }
    const char name = swivel.rotaries()[i].name;
    ranges.push_back(fmt::format("{} from {:.1f} to {:.1f}", name, range.low, range.high));
    if (first.swivels) done.summary.figures.push_back({lower_case(std::string(1, name)) + "_travel_degrees", travel});
  }
  std::sort(ranges.begin(), ranges.end());
  done.summary.notes.push_back({"Rotary axes", fmt::format("{} degrees", fmt::join(ranges, ", "))});
  if (first.cutter.collars.empty())
    done.warnings.emplace_back("no holder is given, so nothing keeps it or the spindle off the part and the table");
  if (swivel.table_axes() > 0 && (first.swivels ? !swivel.holds_tip() : !machine.tilts_plane)) {
    done.warnings.push_back(
        fmt::format("the program holds joint coordinates, which are right only with the table's {} at {}",
                    swivel.table_axes() == 1 ? "axis" : "axes crossing", position_text(first.mounting.pivot)));
  }
  if (first.swivels && swivel.holds_tip() && machine.controller == "fanuc")
    done.warnings.emplace_back(
        "G49 ends tip control before the retract; make sure that it does not move Z on this control");
}

}  // namespace cusp
