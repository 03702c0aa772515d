#include "job/sheet.hpp"

#include <fmt/format.h>

#include "base/text.hpp"

namespace cusp {
namespace {

std::string box_text(const Box& box) { return position_text(box.low) + " to " + position_text(box.high); }

/// A colon cannot go into a program's comments.
std::string in_words(const Setting& setting, const std::string& value) {
  if (setting.unit == "FILE") return std::filesystem::path(value).filename().string();
  std::vector<std::string> items;
  for (const std::string_view item : split(value, ',')) {
    items.push_back(fmt::format("{}", fmt::join(split(item, ':'), setting.name == "holder" ? " wide by " : " to ")));
  }
  const bool has_unit = setting.unit == "mm" || setting.unit == "degrees" || setting.unit == "percent";
  return fmt::format("{}{}{}", fmt::join(items, ", "), has_unit ? " " : "", has_unit ? setting.unit : "");
}

}  // namespace

std::vector<SheetRow> setup_rows(const Result& result) {
  const Settings& settings = result.job.settings;
  const Workpiece& workpiece = result.workpiece;
  std::vector<SheetRow> rows{{"part", result.job.part.filename().string()}};
  if (result.machine) rows.push_back({"machine", result.machine->title});
  rows.push_back({"model", fmt::format("{} up, scale {}{}", settings.up, settings.scale,
                                       settings.units.empty() ? "" : ", drawn in " + settings.units)});
  rows.push_back(
      {"origin", fmt::format("{}, at {} of the turned model", settings.origin, position_text(workpiece.origin))});
  rows.push_back({"extent", box_text(workpiece.part.bounds)});
  if (workpiece.stock) rows.push_back({"stock", box_text(*workpiece.stock)});
  if (!settings.previous_setup.empty())
    rows.push_back({"previous set-up", std::filesystem::path(settings.previous_setup).filename().string()});
  for (const Fixture& fixture : result.job.fixtures) rows.push_back({"fixture", fixture.name});
  return rows;
}

std::vector<SheetRow> operation_rows(const OperationResult& done) {
  const Settings& settings = done.operation.settings;
  const Cutter cutter = cutter_of(settings);
  const std::string& name = done.operation.tool_name;
  std::vector<SheetRow> rows{
      {"operation", done.operation.name},
      {"tool", fmt::format("T{} {}{}", cutter.number, cutter_words(cutter), name.empty() ? "" : ", " + name)}};
  if (!settings.stick_out) rows.push_back({"stick-out", fmt::format("over {:.1f} mm", done.summary.stick_out)});
  const Settings defaults;
  const Speeds& speeds = done.summary.speeds;
  for (const Setting& setting : settings_table()) {
    constexpr std::array kShownElsewhere{"tool", "rpm", "feed", "plunge-feed", "coolant"};
    const std::string value = value_text(settings, setting);
    const bool idle =
        (setting.name == "holder-gap" && cutter.collars.empty()) || (setting.plans_only && speeds.feed == 0);
    // Of the settings that few users touch, only those that were changed.
    const bool usual = !setting.common && value == value_text(defaults, setting) && setting.scope != Scope::kTool &&
                       setting.name != "slope" && setting.name != "direction" && setting.name != "clearance";
    if (setting.scope == Scope::kJob || value.empty() || idle || usual || !setting.applies_to(done.operation.type) ||
        std::count(kShownElsewhere.begin(), kShownElsewhere.end(), setting.name) > 0)
      continue;
    rows.push_back({std::string(setting.name), in_words(setting, value)});
  }
  if (speeds.feed == 0) return rows;  // of a program that was read
  rows.push_back({"speeds", fmt::format("{:g} rpm, feed {:g}, plunge {:g} mm per min, coolant {}", speeds.rpm,
                                        speeds.feed, speeds.plunge_feed, speeds.coolant)});
  if (!speeds.defaults.empty())
    rows.push_back({"defaults", fmt::format("to be checked for your material - {}", fmt::join(speeds.defaults, ", "))});
  return rows;
}

}  // namespace cusp
