#include "job/print_job.hpp"

#include <fmt/format.h>

#include <numeric>

#include "base/errors.hpp"
#include "base/parallel.hpp"
#include "base/text.hpp"
#include "geometry/seamless.hpp"
#include "geometry/solid.hpp"
#include "job/print_sheet.hpp"
#include "job/settings.hpp"
#include "job/setup.hpp"
#include "job/unit_doubts.hpp"
#include "job/unused_settings.hpp"
#include "machine/cycle_time.hpp"

namespace cusp {
namespace {

Placement rotated(Placement placement, const std::vector<double>& degrees) {
  for (int axis = 0; axis < 3; ++axis) {
    Vec3 image = placement.direction(pole_of(axis));
    for (int about = 0; about < std::ssize(degrees); ++about)
      image = turned(image, pole_of(about), degrees[about] * kDegree);
    for (int i = 0; i < 3; ++i) image[i] = std::round(image[i] * 1e14) / 1e14;  // quarter turns are exact
    placement.x[axis] = image.x, placement.y[axis] = image.y, placement.z[axis] = image.z;
  }
  return placement;
}

[[noreturn]] void refuse_size(const Vec3& size, const Printer& printer, const std::string& why) {
  const Vec3 bed = printer.bed.box.size();
  throw UnsafeError(fmt::format(
      "the part does not fit: {}. It is {:.1f} x {:.1f} x {:.1f} mm, and the {} has a bed {} and {:g} of height; check "
      "units, or use scale, rotate or move",
      why, size.x, size.y, size.z, excerpt(printer.machine.title),
      printer.bed.round ? fmt::format("of diameter {:g}", bed.x) : fmt::format("of {:g} x {:g}", bed.x, bed.y),
      printer.machine.linear(2).travel.high));
}

/// Before meshing, which would be slow for a part in the wrong unit.
void require_plausible_size(const Model& model, const Placement& placement, const Printer& printer) {
  Vec3 room;
  for (int axis = 0; axis < 3; ++axis)
    room[axis] = printer.machine.linear(axis).travel.high - printer.machine.linear(axis).travel.low;
  const Vec3 size = placement.scale * model.bounds.size();
  if (!(norm(size) < std::min(3 * norm(room), 1e4))) refuse_size(size, printer, "it is far too large");
}

void require_fit(const Part& part, const PrintResult& result) {
  const Vec3 size = part.bounds.size();
  if (size.z > result.printer.machine.linear(2).travel.high + 1e-6) refuse_size(size, result.printer, "it is too tall");
  if (result.recipe.recipe.layering.cylindrical) return;  // it may stand out over the rim
  for (const Vec3& point : part.mesh.points) {
    if (result.printer.bed.room_at(point) < -1e-6)
      refuse_size(size, result.printer, "it leaves the bed at " + position_text(point));
  }
}

/// A model that was drawn about Z keeps that axis.
Vec3 axis_of(const Mesh& solid, const Settings& settings) {
  if (!settings.core_axis.empty()) return {settings.core_axis[0], settings.core_axis[1], 0};
  const Vec3 centre = across(centre_of_mass(solid), kUp), size = solid.bounds().size();
  return norm(centre) < 0.15 * std::max(size.x, size.y) ? Vec3{} : centre;
}

/// Rests the part on the bed, and returns where its axis then is.
Vec3 put_on_bed(Part& part, Mesh& solid, const PrintResult& result) {
  const Settings& settings = result.settings;
  const Box bounds = solid.bounds();
  const Vec3 axis = settings.core_diameter ? axis_of(solid, settings) : across(bounds.centre(), kUp);
  Vec3 shift = settings.position == "model" ? Vec3{} : result.printer.bed.box.centre() - axis;
  if (!settings.move.empty()) shift += {settings.move[0], settings.move[1], 0};
  shift.z = -bounds.low.z;
  part = with_origin(std::move(part), -shift);
  for (Vec3& point : solid.points) point += shift;
  return across(axis + shift, kUp);
}

void time_layers(PrintResult& result, Progress& progress) {
  const std::vector<additive::PrintedLayer>& layers = result.print.layers;
  const Extrusion& extrusion = result.recipe.extrusion;
  const double retracting =
      2 * 60 * extrusion.retraction / result.printer.extruders[extrusion.extruder].retraction_speed;
  result.seconds = parallel_map(layers.size(), 1, progress, [&](std::size_t index) {
    const std::vector<double> moving = move_seconds(result.printer.machine, layers[index].toolpath);
    const std::vector<additive::Bead>& beads = layers[index].beads;
    double seconds = 0;
    for (std::size_t i = 0; i < beads.size(); ++i)
      seconds +=
          moving[i] + beads[i].wait + (beads[i].retracted && (i == 0 || !beads[i - 1].retracted) ? retracting : 0);
    return seconds;
  });
  result.minutes = std::accumulate(result.seconds.begin(), result.seconds.end(), 0.0) / 60;
}

void add_warnings(PrintResult& result) {
  constexpr double kLeastArea = 1;  // mm²
  const additive::Print& print = result.print;
  std::vector<std::string>& warnings = result.warnings;
  warnings.insert(warnings.end(), print.warnings.begin(), print.warnings.end());
  if (print.unsupported.area > kLeastArea) {
    warnings.push_back(
        fmt::format("{:.0f} mm² of overhang is unsupported, the most at {}; {}", print.unsupported.area,
                    position_text(print.unsupported.places[0].second),
                    result.settings.supports ? "the core has a gap under it" : "set supports, or turn the part"));
  }
  if (print.adaptive && !print.adaptive->missed.empty()) {
    warnings.push_back(
        fmt::format("no layer within the range of heights can end on {} of the flat faces, the first at Z{:.3f}",
                    print.adaptive->missed.size(), print.adaptive->missed[0] + print.lift));
  }
  if (print.adaptive && print.adaptive->cusp > result.settings.cusp + 1e-6) {
    warnings.push_back(
        fmt::format("to end layers on flat faces and the top, the cusp reaches {:.4f} mm; allow thinner layers",
                    print.adaptive->cusp));
  }
  if (result.posted.slowed_share > 0.05) {
    warnings.push_back(
        fmt::format("the axes cannot keep the speed steady on {:.0f}% of the curved beads; lower curved-speed",
                    100 * result.posted.slowed_share));
  }
  if (print.mandrel_top > 0) warnings.push_back("the program needs a mandrel: " + mandrel_text(result));
  std::vector<std::string> doubts = result.printer.machine.unconfirmed;
  std::erase_if(doubts, [](const std::string& key) { return key != "head" && !key.ends_with(".pivot"); });
  if (result.recipe.recipe.layering.is_curved() && !doubts.empty()) {
    warnings.push_back(fmt::format("clearances rest on placeholders: measure {} and state them in your own profile",
                                   fmt::join(doubts, ", ")));
  }
}

void run(const Job& job, PrintResult& result, Progress& progress) {
  const Settings& settings = result.settings;
  result.printer = load_printer(settings.machine);
  result.recipe = print_recipe(settings, result.printer);
  result.warnings = result.recipe.warnings;
  for (const std::string& text : unused_settings(job)) result.warnings.push_back(text);
  progress.begin("reading");
  const Model model = job.model ? *job.model : read_model(job.part);
  const Placement placement = rotated(placement_of(model, settings, settings.units, job.part), settings.rotate);
  require_plausible_size(model, placement, result.printer);
  if (const auto doubt = unit_doubt(job.part, model.bounds, settings.units, settings.scale))
    result.warnings.push_back(*doubt);

  progress.begin("meshing");
  Part part = place_seamless(model, placement, settings.resolution, progress);
  Solid solid = solid_of(part.mesh);
  result.warnings.insert(result.warnings.end(), solid.repairs.begin(), solid.repairs.end());
  const Vec3 axis = put_on_bed(part, solid.mesh, result);
  require_fit(part, result);

  result.print = additive::plan_print(part, solid.mesh, axis, result.printer, result.recipe.recipe, progress);
  const Vec3 lift = result.print.lift * kUp;
  result.placement = placement;
  result.placement.shift = part.placement.shift + lift;
  result.bounds = {part.bounds.low + lift, part.bounds.high + lift};

  progress.begin("posting");
  result.posted = post_print(result.printer, result.recipe.extrusion, result.print.layers, progress);
  time_layers(result, progress);
  const double diameter = result.printer.extruders[result.recipe.extrusion.extruder].filament;
  result.metres = result.posted.filament / 1000;
  result.grams = result.metres * kPi * square(diameter) / 4 * result.recipe.density;
  add_warnings(result);
  result.posted.text.insert(0, printer_comments(print_header(result)));
}

}  // namespace

PrintResult run_print(const Job& job, Progress& progress) {
  require_valid(job.settings, "print");
  PrintResult result;
  result.name = job.name;
  result.settings = job.settings;
  with_threads(job.settings.threads, [&] { run(job, result, progress); });
  result.stages = progress.finish();
  return result;
}

}  // namespace cusp
