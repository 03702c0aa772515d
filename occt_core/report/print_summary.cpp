#include "report/print_summary.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "base/text.hpp"
#include "job/print_sheet.hpp"

namespace cusp {

std::string print_summary_text(const PrintResult& result) {
  std::vector<SheetRow> rows = print_rows(result);
  if (const Machine& machine = result.printer.machine; !machine.unconfirmed.empty()) {
    rows.push_back({"Machine", fmt::format("{} entries of the {} are unconfirmed; `cuspcam machines NAME` lists them",
                                           machine.unconfirmed.size(), excerpt(machine.title))});
  }
  std::string text;
  for (const SheetRow& row : rows) text += fmt::format("{:13} {}\n", row.label, row.text);
  return text;
}

std::string print_summary_json(const PrintResult& result) {
  using Json = nlohmann::ordered_json;
  const additive::Print& print = result.print;
  Json json{{"layers", print.layers.size()},
            {"minutes", result.minutes},
            {"filament_m", result.metres},
            {"filament_g", result.grams},
            {"retractions", result.posted.retractions},
            {"unsupported_mm2", print.unsupported.area},
            {"mandrel_top_mm", print.mandrel_top},
            {"most_lean_degrees", print.most_lean},
            {"slowed_percent", 100 * result.posted.slowed_share},
            {"warnings", result.warnings}};
  if (print.adaptive) {
    json["cusp_mm"] = print.adaptive->cusp;
    json["adaptive_layers"] = print.adaptive->tops.size();
    json["constant_layers"] = print.adaptive->constant_count;
    json["constant_height_mm"] = print.adaptive->constant_height;
  }
  std::array<double, additive::kFeatures.size()> volumes{};
  for (const additive::PrintedLayer& layer : print.layers) {
    for (const additive::Bead& bead : layer.beads) volumes[static_cast<std::size_t>(bead.feature)] += bead.volume;
  }
  for (std::size_t i = 0; i < volumes.size(); ++i) {
    if (volumes[i] > 0) json["features_mm3"][std::string(additive::kFeatures[i].words)] = volumes[i];
  }
  for (const StageCost& stage : result.stages)
    json["stages"].push_back(
        {{"name", stage.name}, {"seconds", stage.seconds}, {"peak_megabytes", stage.peak_megabytes}});
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace cusp
