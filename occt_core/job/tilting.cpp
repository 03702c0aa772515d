#include "job/tilting.hpp"

#include <fmt/format.h>

#include "base/errors.hpp"
#include "base/text.hpp"
#include "simulation/swivel_check.hpp"

namespace cusp {

Mounting mounting_of(const Settings& settings) {
  const std::vector<double>& pivot = settings.pivot;
  return {pivot.empty() ? Vec3{} : Vec3{pivot[0], pivot[1], pivot[2]}, settings.tool_length.value_or(0)};
}

std::vector<Vec3> parse_directions(std::string_view text) {
  constexpr std::size_t kMost = 100;
  std::vector<Vec3> directions;
  for (const std::string_view item : split(text, ';')) {
    if (item.empty()) continue;
    std::vector<double> numbers;
    for (const std::string_view number : split(item, ',')) numbers.push_back(to_number(number).value_or(kInfinity));
    Vec3 direction;
    if (numbers.size() == 2)
      direction = turned(turned(kUp, pole_of(1), numbers[0] * kDegree), kUp, numbers[1] * kDegree);
    if (numbers.size() == 3) direction = unit({numbers[0], numbers[1], numbers[2]});
    if (!is_finite(direction) || direction == Vec3{} || directions.size() == kMost) {
      throw InputError(
          fmt::format("directions must be up to {} of TILT,TURN or X,Y,Z, with decimal points and ; between, not '{}'",
                      kMost, excerpt(item)));
    }
    if (direction.z < -1e-9) throw InputError(fmt::format("the direction '{}' is from below the table", excerpt(item)));
    directions.push_back(direction);
  }
  return directions;
}

void require_axes(const Operation& operation, const Cutter& cutter, const Machine& machine) {
  const Settings& settings = operation.settings;
  const auto require = [](bool holds, const std::string& why) {
    if (!holds) throw InputError(why);
  };
  const std::string title = excerpt(machine.title);
  const bool is_rotary = operation.type == "rotary",
             swivels = is_rotary || (operation.type == "finish" && settings.axes == "5");
  require(is_rotary || !cutter.is_wheel, "a wheel is only for rotary work");
  require(is_rotary || machine.has_y, fmt::format("the {} has no Y axis, so it does only rotary work", title));
  require(settings.axes != "3" || settings.directions.empty(), "directions needs axes 3+2");
  require(settings.axes == "5" || (!settings.lead && !settings.side), "lead and side need axes 5");
  if ((!is_rotary && settings.axes == "3") || operation.type == "flats") return;
  const Swivel swivel(machine, {});
  require(is_rotary || !swivel.rotaries().empty(),
          fmt::format("the {} has three axes, so it cannot do axes {}; `cuspcam machines` lists those with more", title,
                      settings.axes));
  const bool has_head = swivel.table_axes() < std::ssize(swivel.rotaries());
  require(machine.controller != "grbl" || swivel.rotaries().empty(), "GRBL has no rotary axes");
  if (!swivels) {
    require(!has_head || machine.tilts_plane,
            fmt::format("the {} swivels its head, so 3+2 work needs tilted-plane in its profile", title));
    require(operation.type != "rough" || (!settings.lowest && !settings.highest && settings.boundary.empty()),
            "lowest, highest and boundary cannot limit levels that are tilted");
    for (const Vec3& direction : parse_directions(settings.directions)) {
      require(!swivel.turns_for(direction, {}).empty(),
              fmt::format("the {} cannot point the tool along ({:.4f}, {:.4f}, {:.4f})", title, direction.x,
                          direction.y, direction.z));
    }
    return;
  }
  require(swivel.holds_tip() || machine.controller != "heidenhain",
          "a Heidenhain has no inverse-time feed, so its profile needs tip-control");
  require(swivel.holds_tip() || !has_head || settings.tool_length,
          fmt::format("the {} swivels its head without tip control, so tool-length must be given", title));
  require(!settings.tool_life, "tool-life cannot be shared out while the tool swivels");
  if (is_rotary) return;
  require(!settings.steady, "steady needs the stock's shape, which is not followed on five axes");
  require(cutter.corner() > 0, fmt::format("five axes take a ball or a bull nose, not {}", cutter_text(cutter)));
  require(!settings.fixed_stepover && !settings.fixed_z_step, "a fixed step is only for three axes");
  if (!cutter.is_ball()) {
    require(settings.lead.value_or(1) >= 1, "a bull nose needs a lead of 1 degree or more");
    require(settings.strategy != "pencil" && settings.strategy != "steep-shallow" && settings.strategy != "waterline",
            fmt::format("on five axes a bull nose cuts raster, spiral or radial passes, not {}", settings.strategy));
  } else if (settings.lead || settings.side) {
    const double lean = std::atan(
        std::hypot(std::tan(settings.lead.value_or(0) * kDegree), std::tan(settings.side.value_or(0) * kDegree)));
    require(lean > settings.dead_centre * kDegree,
            fmt::format("that lead and side cut within {:g} degrees of the tip; lean further, or lower dead-centre",
                        settings.dead_centre));
  }
}

Surroundings surroundings_of(const Workpiece& workpiece, const Bench& bench, const Settings& settings, const Vec3& up) {
  Surroundings around{&bench.part(), &bench.fixtures(), workpiece.stock.value_or(workpiece.part.bounds).centre()};
  const Mesh blank = workpiece.stock ? mesh_of(workpiece.blank) : Mesh{};
  around.floor = around.table = kInfinity;
  for (const Mesh* mesh : {&workpiece.part.mesh, &blank, &workpiece.fixtures}) {
    for (const Vec3& point : mesh->points) {
      around.size = std::max(around.size, distance(point, around.middle));
      around.table = std::min(around.table, dot(point, up));
    }
    if (mesh == &workpiece.part.mesh) around.floor = settings.floor.value_or(around.table);
  }
  // A floor that is lower still says that the part stands on something.
  around.table = std::min(around.table, around.floor);
  std::tie(around.allowance, around.gap, around.up) = std::tie(settings.allowance, settings.holder_gap, up);
  return around;
}

Spot require_swivels_safe(const Part& part, const PosedTool& tool, const Toolpath& as_run, double tolerance,
                          Progress& progress) {
  progress.begin("checking for gouges");
  const SwivelFaults faults = faults_of(part, tool, as_run, tolerance, progress);
  if (!faults.collisions.empty())
    throw UnsafeError("the holder or a fixture would be hit, with the tip at " +
                      position_text(faults.collisions[0].point));
  Spot deepest;
  for (const Gouge& cut : faults.gouges) {
    if (cut.depth > -deepest.left) deepest = {cut.point, {}, -cut.depth};
  }
  if (-deepest.left > tolerance)
    throw UnsafeError(
        fmt::format("the tool would cut {:.4f} mm into the part at {}", -deepest.left, position_text(deepest.point)));
  return deepest;
}

void tell_of_turns(const Machine& machine, OperationResult& done) {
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
