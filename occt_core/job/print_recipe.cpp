#include "job/print_recipe.hpp"

#include <fmt/format.h>

#include "base/errors.hpp"
#include "base/text.hpp"
#include "job/settings.hpp"

namespace cusp {
namespace {

using additive::Layering;
using additive::Pattern;
using additive::Seam;

/// Usual figures; a maker's own are better.
struct Preset {
  double nozzle_temperature, bed_temperature, fan, flow_limit, density;
};

const Preset& preset_of(const std::string& material) {
  static const std::map<std::string, Preset> presets{
      {"pla", {210, 60, 100, 12, 1.24}}, {"petg", {240, 80, 40, 8, 1.27}}, {"abs", {250, 100, 15, 10, 1.04}}};
  return presets.at(material);
}

double in_microns(double length) { return std::round(length * 1000) / 1000; }

Interval heights_in(const std::string& text) {
  const std::vector<std::string_view> ends = split(text, ':');
  const Interval heights{to_number(ends.front()).value_or(0), to_number(ends.back()).value_or(0)};
  if (ends.size() > 2 || heights.low < 0.01 || heights.low > heights.high || heights.high > 3) {
    throw InputError(fmt::format(
        "layer-height must be H or MIN:MAX, rising, from 0.01 to 3 and with decimal points, not '{}'", excerpt(text)));
  }
  return heights;
}

void set_heights(const Settings& settings, const Interval& limits, PrintRecipe& found) {
  Layering& layering = found.recipe.layering;
  const auto within = [](double height, const Interval& range) {
    return in_microns(std::clamp(height, range.low, range.high));
  };
  const auto allowed = [&](const char* name, double height) {
    if (height >= limits.low - 1e-9 && height <= limits.high + 1e-9) return in_microns(height);
    throw InputError(
        fmt::format("{} {:g} is outside the {:g} to {:g} mm that extruder {} can lay with a nozzle of {:g}", name,
                    height, limits.low, limits.high, settings.extruder, found.nozzle));
  };
  const bool given = !settings.layer_height.empty();
  const Interval usual = layering.adaptive ? Interval{found.nozzle / 8, 0.75 * found.nozzle}
                                           : Interval{found.nozzle / 2, found.nozzle / 2};
  const Interval asked = given ? heights_in(settings.layer_height) : usual;
  if (layering.adaptive != (asked.low < asked.high)) {
    throw InputError(
        layering.adaptive
            ? "adaptive layers need a range: give layer-height as MIN:MAX"
            : "a range of layer-height is for adaptive layers; give one height, or set layers to adaptive");
  }
  if (given && (asked.high < limits.low || asked.low > limits.high)) allowed("layer-height", asked.low);
  layering.heights = {within(asked.low, limits), within(asked.high, limits)};
  if (given && (asked.low < limits.low - 1e-9 || asked.high > limits.high + 1e-9)) {
    found.warnings.push_back(fmt::format("extruder {} limits the layers to {:g} to {:g} mm", settings.extruder,
                                         layering.heights.low, layering.heights.high));
  }
  const double middling = within(found.nozzle / 2, layering.heights);
  layering.first = allowed("first-layer", settings.first_layer.value_or(middling));
  layering.curved = allowed("curved-height", settings.curved_height.value_or(middling));
}

void set_shapes(const Settings& settings, const Printer& printer, Layering& layering) {
  const auto has = [&](const char* shape) { return settings.layers.find(shape) != std::string::npos; };
  layering = {has("adaptive"), has("cylindrical"), has("spherical"), has("conformal")};
  if (layering.is_curved() && !printer.has_five_axes()) {
    throw InputError(fmt::format(
        "{} layers need five axes, and the {} has three; use planar or adaptive layers, or a printer such as open5x",
        settings.layers, excerpt(printer.machine.title)));
  }
  const Settings defaults;
  const auto only_for = [&](bool applies, const char* shapes, std::initializer_list<const char*> names) {
    for (const char* name : names) {
      if (applies || value_text(settings, setting_named(name)) == value_text(defaults, setting_named(name))) continue;
      throw InputError(fmt::format("{} is only for {} layers, and layers is {}", name, shapes, settings.layers));
    }
  };
  const bool has_core = layering.cylindrical || layering.spherical;
  only_for(layering.adaptive, "adaptive", {"cusp"});
  only_for(has_core, "cylindrical or spherical", {"core-diameter", "core-axis"});
  only_for(layering.cylindrical, "cylindrical", {"core", "mandrel-diameter", "mandrel-height", "cylinder-fill"});
  only_for(!layering.cylindrical, "planar, spherical or conformal", {"move", "position"});
  only_for(layering.spherical, "spherical", {"sphere-height"});
  only_for(layering.conformal, "conformal", {"shell"});
  if (has_core && !settings.core_diameter)
    throw InputError(fmt::format("{} layers need core-diameter", settings.layers));
  layering.cusp = settings.cusp;
  layering.shell = settings.shell;
  layering.sphere_height = settings.sphere_height;
  layering.core_radius = settings.core_diameter.value_or(0) / 2;
  layering.mandrel_radius = settings.mandrel_diameter.value_or(2 * layering.core_radius) / 2;
  layering.mandrel_height = settings.mandrel_height;
  layering.core_is_mandrel = settings.core == "mandrel";
  if (layering.mandrel_radius > layering.core_radius)
    throw InputError("mandrel-diameter must be no more than core-diameter");
  if (layering.core_is_mandrel && settings.layers != "cylindrical")
    throw InputError("on a mandrel as the core, layers must be cylindrical alone");
}

Extrusion extrusion_of(const Settings& settings, const Printer& printer, std::vector<std::string>& warnings) {
  const Preset& preset = preset_of(settings.material);
  const Extruder& extruder = printer.extruders[settings.extruder - 1];
  const Extrusion extrusion{settings.extruder - 1,
                            settings.flow / 100,
                            settings.retraction.value_or(extruder.retraction),
                            settings.nozzle_temperature.value_or(preset.nozzle_temperature),
                            settings.bed_temperature.value_or(std::min(preset.bed_temperature, printer.bed.hottest)),
                            settings.fan.value_or(preset.fan) / 100};
  const auto require_within = [&](const char* what, double wanted, double hottest) {
    if (wanted <= hottest) return;
    throw UnsafeError(fmt::format("the {} would be at {:g} °C, over its limit of {:g} on the {}", what, wanted, hottest,
                                  excerpt(printer.machine.title)));
  };
  require_within("nozzle", extrusion.nozzle_temperature, extruder.hottest);
  require_within("bed", extrusion.bed_temperature, printer.bed.hottest);
  if (!settings.bed_temperature && settings.material != "pla" && extrusion.bed_temperature < preset.bed_temperature)
    warnings.push_back(fmt::format("{} wants a bed at {:g} °C, which this printer cannot give",
                                   upper_case(settings.material), preset.bed_temperature));
  return extrusion;
}

}  // namespace

PrintRecipe print_recipe(const Settings& settings, const Printer& printer) {
  static const std::map<std::string, Pattern> patterns{
      {"lines", Pattern::kLines}, {"grid", Pattern::kGrid},   {"concentric", Pattern::kConcentric},
      {"axial", Pattern::kAxial}, {"rings", Pattern::kRings}, {"helical", Pattern::kHelical}};
  static const std::map<std::string, Seam> seams{
      {"corner", Seam::kCorner}, {"rear", Seam::kRear}, {"nearest", Seam::kNearest}, {"random", Seam::kRandom}};
  if (settings.extruder > std::ssize(printer.extruders)) {
    throw InputError(fmt::format("there is no extruder {}: the {} has {}", settings.extruder,
                                 excerpt(printer.machine.title), printer.extruders.size()));
  }
  const Extruder& extruder = printer.extruders[settings.extruder - 1];
  PrintRecipe found;
  additive::Recipe& recipe = found.recipe;
  found.nozzle = settings.nozzle.value_or(extruder.nozzle);
  found.density = preset_of(settings.material).density;
  set_shapes(settings, printer, recipe.layering);
  set_heights(settings,
              extruder.layer_heights.value_or(Interval{in_microns(0.1 * found.nozzle), in_microns(0.8 * found.nozzle)}),
              found);
  found.extrusion = extrusion_of(settings, printer, found.warnings);
  recipe.width = settings.line_width.value_or(1.125 * found.nozzle);
  if (recipe.width < 0.75 * found.nozzle - 1e-9 || recipe.width > 2 * found.nozzle + 1e-9)
    throw InputError(fmt::format("line-width must be from {:g} to {:g} with a nozzle of {:g}", 0.75 * found.nozzle,
                                 2 * found.nozzle, found.nozzle));
  recipe.resolution = settings.resolution;
  recipe.walls = settings.walls;
  recipe.top_skin = settings.top_skin;
  recipe.bottom_skin = settings.bottom_skin;
  recipe.infill = settings.infill < 0.1 ? 0 : settings.infill / 100;
  recipe.pattern = patterns.at(settings.infill_pattern);
  recipe.cylinder_pattern = patterns.at(settings.cylinder_fill);
  recipe.seam = seams.at(settings.seam);
  recipe.supports = settings.supports;
  recipe.overhang = settings.overhang * kDegree;
  recipe.longest_bridge = settings.longest_bridge;
  recipe.support_gap = settings.support_gap;
  recipe.skirt = settings.skirt;
  recipe.raft = settings.raft;
  recipe.brim = settings.brim;
  recipe.z_hop = settings.z_hop;
  recipe.speeds = {settings.print_speed,
                   settings.first_layer_speed,
                   settings.curved_speed,
                   settings.travel_speed,
                   settings.flow_limit.value_or(preset_of(settings.material).flow_limit) / found.extrusion.flow,
                   settings.layer_time};
  return found;
}

}  // namespace cusp
