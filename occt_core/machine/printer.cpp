#include "machine/printer.hpp"

#include <fmt/format.h>

#include "base/errors.hpp"
#include "base/text.hpp"
#include "machine/profile_table.hpp"

namespace cusp {
namespace {

Interval range_of(const Entry& entry) {
  const std::vector<double> ends = entry.numbers(2);
  if (ends[0] >= ends[1]) entry.refuse(fmt::format("{} must run from the lower end to the higher", entry.key));
  return {ends[0], ends[1]};
}

Bed bed_of(const Entry& entry, const Machine& machine) {
  entry.require_keys({"x", "y", "diameter", "hottest"});
  Bed bed{{}, entry.find("diameter") != nullptr, entry.at("hottest").number({0, 200})};
  Interval x = entry.find("x") ? range_of(entry.at("x")) : machine.linear(0).travel;
  Interval y = entry.find("y") ? range_of(entry.at("y")) : machine.linear(1).travel;
  if (bed.round) {
    if (entry.find("x") || entry.find("y")) entry.at("diameter").refuse("a bed has either a diameter, or x and y");
    const double radius = entry.at("diameter").number({5, 4000}) / 2;
    x = y = {-radius, radius};
  }
  bed.box = {{x.low, y.low, 0}, {x.high, y.high, 0}};
  if (std::max(norm(bed.box.low), norm(bed.box.high)) > 5000) entry.refuse("the bed must lie within 5000 mm of zero");
  return bed;
}

Extruder extruder_of(const Entry& entry) {
  entry.require_keys({"nozzle", "filament", "layer-heights", "hottest", "retraction", "retraction-speed"});
  Extruder extruder{entry.at("nozzle").number({0.1, 3}),
                    entry.at("filament").number({1, 4}),
                    {},
                    entry.at("hottest").number({150, 500}),
                    entry.at("retraction").number({0, 20}),
                    entry.at("retraction-speed").number({60, 12000})};
  if (const Entry* heights = entry.find("layer-heights")) {
    for (const Entry& end : heights->list()) end.number({0.01, 3});
    extruder.layer_heights = range_of(*heights);
  }
  return extruder;
}

std::vector<HeadRing> head_of(const Entry& entry) {
  std::vector<HeadRing> head;
  for (const Entry& item : entry.list()) {
    const std::vector<double> pair = item.numbers(2);
    const HeadRing ring{pair[0], pair[1]};
    if (head.empty() ? ring.height != 0 || ring.radius <= 0
                     : ring.radius < head.back().radius || ring.height < head.back().height || ring.height <= 0)
      item.refuse("the head is pairs of radius and height, from the tip at height 0 up, and never narrows");
    if (std::max(ring.radius, ring.height) > 2000) item.refuse("the head's sizes must be within 2000 mm");
    head.push_back(ring);
  }
  if (head.size() < 2) entry.refuse("the head needs at least two pairs of radius and height");
  return head;
}

void read_rotary_axes(const Entry& table, Printer& printer) {
  const Entry& chain = table.at("chain");
  if (!printer.has_five_axes() || std::abs(printer.rotary(0).direction.z) < 1 - 1e-9 ||
      std::abs(printer.rotary(1).direction.z) > 1e-9)
    chain.refuse("a printer has three axes, or five: a turn about Z, and later in the chain a tilt about a level line");
  for (const int i : {0, 1}) {
    if (printer.rotary(i).travel.low > 0 || printer.rotary(i).travel.high < 0)
      chain.refuse(fmt::format("planar layers need {}0, which is outside its travel", printer.rotary(i).name));
  }
  printer.head = head_of(table.at("head"));
  const std::string rule = lower_case(table.at("feed-rule").text());
  if (rule != "inverse-time" && rule != "all-axes")
    table.at("feed-rule").refuse("feed-rule must be inverse-time or all-axes");
  if (rule == "inverse-time" && printer.machine.controller != "reprapfirmware")
    table.at("feed-rule").refuse("only RepRapFirmware has inverse time");
  printer.feed_rule = rule == "all-axes" ? FeedRule::kAllAxes : FeedRule::kInverseTime;
  if (const Entry* units = table.find("degrees-per-unit")) {
    units->require_keys({"a", "b", "c"});
    for (const Entry& unit : units->items) printer.degrees_per_unit[upper_case(unit.key)[0]] = unit.number({0.1, 10});
  }
}

}  // namespace

std::vector<std::string_view> built_in_printers() { return built_in_profiles(true); }

Printer load_printer(std::string_view name_or_file) {
  const ProfileTable profile = read_profile(name_or_file);
  const Entry& table = profile.table;
  if (!profile.is_printer()) {
    throw InputError(fmt::format("{} is a mill, with no [bed]; print with a printer's .toml file or one of: {}",
                                 excerpt(name_or_file), fmt::join(built_in_printers(), ", ")));
  }
  table.require_keys({"format", "extends", "title", "controller", "chain", "axes", "bed", "extruders", "head",
                      "feed-rule", "degrees-per-unit", "blocks", "unconfirmed"});
  Printer printer;
  Machine& machine = printer.machine;
  machine.title = table.at("title").text();
  machine.controller = lower_case(table.at("controller").text());
  if (machine.controller != "marlin" && machine.controller != "klipper" && machine.controller != "reprapfirmware")
    table.at("controller").refuse("a printer's controller must be marlin, klipper or reprapfirmware");
  machine.chain = chain_of(table);
  machine.resolution = 0.001;
  machine.max_feed = std::max(machine.linear(0).speed, machine.linear(1).speed);
  machine.straight_rapids = true;
  machine.unconfirmed = profile.unconfirmed;
  read_blocks(table, machine);
  printer.bed = bed_of(table.at("bed"), machine);
  for (const Entry& extruder : table.at("extruders").list()) printer.extruders.push_back(extruder_of(extruder));
  if (printer.extruders.empty()) table.at("extruders").refuse("a printer needs an extruder");
  if (machine.chain.size() > 3) read_rotary_axes(table, printer);
  return printer;
}

}  // namespace cusp
