#include "job/print_sheet.hpp"

#include <fmt/format.h>

#include "base/text.hpp"
#include "job/settings.hpp"

namespace cusp {
namespace {

using additive::PrintedLayer;

std::string layers_text(const std::vector<PrintedLayer>& layers) {
  struct Kind {
    int count = 0;
    Interval thickness{kInfinity, 0};
  };
  std::map<additive::Shape, Kind> kinds;
  for (const PrintedLayer& layer : layers) {
    Kind& kind = kinds[layer.shape];
    kind = {kind.count + 1,
            {std::min(kind.thickness.low, layer.thickness), std::max(kind.thickness.high, layer.thickness)}};
  }
  std::vector<std::string> parts;
  for (const auto& [shape, kind] : kinds) {
    const std::string most =
        kind.thickness.high > kind.thickness.low + 1e-4 ? fmt::format(" to {:.3g}", kind.thickness.high) : "";
    parts.push_back(fmt::format("{} {} of {:.3g}{} mm", kind.count, name_of(shape), kind.thickness.low, most));
  }
  return fmt::format("{}", fmt::join(parts, ", "));
}

void add_adaptive_rows(const additive::AdaptiveLayers& adaptive, std::vector<SheetRow>& rows) {
  rows.push_back(
      {"Adaptive", fmt::format("{} layers against {} constant ones of {:g} mm for the same cusp: {:.2f} times fewer",
                               adaptive.tops.size(), adaptive.constant_count, adaptive.constant_height,
                               adaptive.constant_count / static_cast<double>(adaptive.tops.size()))});
  rows.push_back({"Cusp", fmt::format("at most {:.4f} mm after the first layer", adaptive.cusp)});
  if (adaptive.thinnest > 0)
    rows.back().text += fmt::format(", but for {} of the thinnest layers, which leave more", adaptive.thinnest);
}

}  // namespace

std::string duration_text(double minutes) {
  const long whole = std::lround(minutes);
  return whole < 60 ? fmt::format("{:.1f} min", minutes) : fmt::format("{} h {:02} min", whole / 60, whole % 60);
}

std::string mandrel_text(const PrintResult& result) {
  const additive::Layering& layering = result.recipe.recipe.layering;
  return fmt::format("diameter {:g} mm, upright on the middle of the bed, with its top {:g} mm above the bed",
                     2 * layering.mandrel_radius, result.print.mandrel_top);
}

std::vector<SheetRow> print_setup_rows(const PrintResult& result) {
  const Extrusion& extrusion = result.recipe.extrusion;
  const Vec3 size = result.bounds.size();
  std::vector<SheetRow> rows{
      {"part", fmt::format("{}, {:.2f} x {:.2f} x {:.2f} mm, from {}", excerpt(result.name), size.x, size.y, size.z,
                           position_text(result.bounds.low))},
      {"printer", fmt::format("{}, nozzle {:g} mm, filament {:g} mm", excerpt(result.printer.machine.title),
                              result.recipe.nozzle, result.printer.extruders[extrusion.extruder].filament)},
      {"material",
       fmt::format("{} at {:g} C, bed {}, fan {:g}%", upper_case(result.settings.material),
                   extrusion.nozzle_temperature,
                   extrusion.bed_temperature > 0 ? fmt::format("at {:g} C", extrusion.bed_temperature) : "unheated",
                   100 * extrusion.fan)}};
  const Settings defaults;
  for (const Setting& setting : settings_table()) {
    const std::string value = value_text(result.settings, setting);
    if (!setting.applies_to("print") || setting.name == "machine" || setting.name == "material" ||
        setting.name == "threads")
      continue;
    if (value != value_text(defaults, setting) || setting.name == "infill" || setting.name == "walls")
      rows.push_back({std::string(setting.name), excerpt(value)});
  }
  return rows;
}

std::vector<SheetRow> print_rows(const PrintResult& result) {
  const additive::Print& print = result.print;
  std::vector<SheetRow> rows{{"Layers", layers_text(print.layers)}};
  if (print.adaptive) add_adaptive_rows(*print.adaptive, rows);
  rows.push_back({"Time", duration_text(result.minutes) + ", without heating"});
  rows.push_back({"Filament", fmt::format("{:.2f} m, {:.1f} g of {}", result.metres, result.grams,
                                          upper_case(result.settings.material))});
  if (print.mandrel_top > 0) rows.push_back({"Mandrel", mandrel_text(result)});
  if (result.recipe.recipe.layering.is_curved()) {
    rows.push_back(
        {"Nozzle",
         fmt::format(
             "leans at most {:.0f} degrees from the normal; an axis's top speed slows {:.1f}% of the curved beads",
             print.most_lean, 100 * result.posted.slowed_share)});
  }
  rows.push_back({"Unsupported",
                  print.unsupported.places.empty() ? "nothing" : fmt::format("{:.1f} mm²", print.unsupported.area)});
  for (const auto& [area, place] : print.unsupported.places)
    rows.push_back({"", fmt::format("{:.1f} mm² from {}", area, position_text(place))});
  return rows;
}

std::vector<std::string> print_header(const PrintResult& result) {
  std::vector<std::string> lines{fmt::format("CuspCAM {}", CUSP_VERSION)};
  for (const SheetRow& row : print_setup_rows(result)) lines.push_back(row.label + " " + row.text);
  for (const SheetRow& row : print_rows(result)) {
    if (row.label != "Unsupported" && !row.label.empty()) lines.push_back(lower_case(row.label) + " " + row.text);
  }
  for (std::string warning : result.warnings) {
    for (const auto& [sign, digit] : {std::pair("²", "2"), {"³", "3"}, {"°", ""}}) {
      for (std::size_t at = 0; (at = warning.find(sign)) != std::string::npos;) warning.replace(at, 2, digit);
    }
    lines.push_back("warning " + warning);
  }
  return lines;
}

}  // namespace cusp
