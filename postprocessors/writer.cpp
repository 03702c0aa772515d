#include "postprocessors/writer.hpp"

#include <fmt/format.h>

#include <utility>

#include "base/text.hpp"

namespace cusp {

std::vector<std::string> plain_lines(std::string_view text, std::size_t width) {
  // Left out are ( ) and ; which end comments, % and : which end or begin programs, ~ which joins lines on a
  // Heidenhain, $ and * which are directives on a Sinumerik, # [ and < which LinuxCNC evaluates, and ! ? ~ which GRBL
  // obeys anywhere.
  constexpr std::string_view kPunctuation = " .,+-=_";
  std::string plain;
  for (const char c : upper_case(text.substr(0, 2000))) {
    const bool kept =
        (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || kPunctuation.find(c) != std::string_view::npos;
    if ((c & 0xC0) != 0x80) plain += kept ? c : (c == ':' ? '-' : '_');
  }
  // Some first words are commands, such as LinuxCNC's MSG and LOGOPEN, so a line that users' text begins gets a dash.
  std::vector<std::string> lines;
  while (plain.size() > width) {
    const std::size_t gap = plain.find_last_of(" ,", width - 1), cut = gap > width / 2 && gap < width ? gap + 1 : width;
    lines.emplace_back(trim(std::string_view(plain).substr(0, cut)));
    plain = "- " + plain.substr(cut);
  }
  lines.push_back(plain);
  return lines;
}

Posted Writer::write() {
  open();
  for (const std::string& line : program_.header) comment(line);
  reset();
  for (const std::string& text : machine_.start_blocks) block(text);
  if (!machine_.start_blocks.empty()) reset();  // they may have changed a mode
  for (const Section& section : program_.sections) write_section(section);
  for (const std::string& text : machine_.end_blocks) block(text);
  close();
  return std::move(posted_);
}

void Writer::write_section(const Section& section) {
  std::vector<int>& lines = posted_.lines.emplace_back();
  for (const std::string& line : section.notes) comment(line);
  if (section.toolpath.moves.empty()) {
    for (const Pause& pause : section.pauses) write_pause(pause);
    return;
  }
  section_ = &section;
  swivel_ = Swivel(machine_, section.toolpath.mounting);
  const Toolpath toolpath = as_stated(section.toolpath);
  if (!tool_) retract();
  if (std::exchange(tool_, toolpath.cutter.number) != toolpath.cutter.number) change_tool(toolpath);
  if (toolpath.fresh_tool) renew_tool(toolpath);
  if (const auto& place = section.parking) block(machine_block(plan_words({(*place)[0], (*place)[1], 0})));
  set_frame();
  start_spindle(toolpath.rpm);
  if (section.smoothing > 0) smooth(section.smoothing);
  toolpath.swivels&& swivel_.holds_tip() ? hold_tip(toolpath) : approach(toolpath);
  start_coolant();
  if (toolpath.swivels && !swivel_.holds_tip()) block("G93");
  motion_ = -1;
  feed_ = 0;
  auto pause = section.pauses.begin();
  for (std::size_t i = 0; i <= toolpath.moves.size(); ++i) {
    for (; pause != section.pauses.end() && pause->move == i; ++pause) write_pause(*pause);
    if (i == toolpath.moves.size()) break;
    toolpath.swivels ? write_swivel(toolpath, i) : write_move(toolpath.before(i), toolpath.moves[i]);
    lines.push_back(lines_);
  }
  if (std::exchange(arc_axis_, 2) != 2) block("G17");
  stop();
}

void Writer::write_pause(const Pause& pause) {
  if (pause.kind == Pause::Kind::kComment) return comment(pause.text);
  motion_ = -1;
  if (pause.kind == Pause::Kind::kDwell) return dwell(pause.seconds);
  block(pause.kind == Pause::Kind::kStop ? "M0" : "M1");
  if (section_ == nullptr) return;
  // Many controls switch these off at a stop, and leave them off.
  start_spindle(section_->toolpath.rpm);
  start_coolant();
}

void Writer::start_coolant() {
  if (section_->toolpath.coolant != "off") block(machine_.coolant.at(section_->toolpath.coolant));
}

void Writer::stop() {
  const Toolpath& toolpath = section_->toolpath;
  if (toolpath.swivels) swivel_.holds_tip() ? release_tip() : block("G94");
  if (section_->toolpath.coolant != "off") block(machine_.coolant.at("off"));
  block("M5");
  if (section_->smoothing > 0) smooth(0);
  retract();
  if (is_tilted() && machine_.tilts_plane) level_plane();
  for (std::size_t i = 0; i < swivel_.rotaries().size(); ++i) {
    const Axis& axis = swivel_.rotaries()[i];
    if (std::abs(toolpath.moves.back().turns[i]) > 360 && axis.travel.high > 1e4) unwind(axis);
  }
  if (toolpath.swivels) set_brakes(true);
  section_ = nullptr;
}

/// With its point, a Haas reads P as seconds too.
void Writer::dwell(double seconds) { block("G4 P" + decimal_text(seconds, 3)); }

void Writer::renew_tool(const Toolpath& toolpath) {
  comment(fmt::format("fit a new cutter as T{}, set its length, then resume", toolpath.cutter.number));
  block("M0");
}

void Writer::set_frame() {
  block(fmt::format("G{}", 53 + work_offset()));
  turn_table();
}

void Writer::start_spindle(double rpm) {
  if (rpm > 0) block(fmt::format("S{:.0f} {}", rpm, spindle_code()));
}

void Writer::go_to_tool_change(const std::string& before, const std::string& after) {
  const auto& [x, y, z] = machine_.tool_change.position;
  if (!machine_.has_y) {
    // Here the tool stands beside the part, so it leaves along X.
    block(before + word('X', x.value_or(machine_.linear(0).travel.high)) + after);
    if (z) block(before + word('Z', *z) + after);
    return;
  }
  block(before + word('Z', machine_.retract_height()) + after);
  if (x || y) block(before + std::string(trim((x ? word('X', *x) : "") + " " + (y ? word('Y', *y) : ""))) + after);
}

void Writer::change_tool(const Toolpath& toolpath) { block(fmt::format("T{} M6", toolpath.cutter.number)); }

void Writer::approach(const Toolpath& toolpath) {
  if (machine_.has_y) block("G0 " + plan_words(toolpath.start));
  block(fmt::format("G43 H{} {}", toolpath.cutter.number, word('Z', toolpath.start.z)));
  if (!machine_.has_y) block("G0 " + word('X', toolpath.start.x));
}

void Writer::write_move(const Vec3& from, const Move& move) {
  std::string text;
  if (move.arc && std::exchange(arc_axis_, move.arc->axis) != move.arc->axis)
    text += fmt::format(" G{}", 19 - arc_axis_);
  const int motion = move.arc ? (move.arc->sweep > 0 ? 3 : 2) : (move.motion == Motion::kRapid ? 0 : 1);
  if (std::exchange(motion_, motion) != motion || move.arc) text += fmt::format(" G{}", motion);
  for (int axis = 0; axis < 3; ++axis) {
    const bool needed = move.to[axis] != from[axis] || (move.arc && axis != arc_axis_) || move.to == from;
    if (needed) text += " " + word("XYZ"[axis], move.to[axis]);
  }
  for (int axis = 0; move.arc && axis < 3; ++axis) {
    if (axis != arc_axis_) text += " " + word("IJK"[axis], move.arc->centre[axis] - from[axis]);
  }
  if (motion != 0 && is_new_feed(move.feed)) text += " F" + feed(move.feed);
  block(text.substr(1));
}

void Writer::block(const std::string& text) {
  posted_.text += text;
  posted_.text += '\n';
  ++lines_;
}

void Writer::comment(std::string_view text) {
  for (const std::string& line : plain_lines(text, 68)) write_comment(line);
}

std::string Writer::length(double millimetres) const {
  if (program_.inch) return decimal_text(millimetres / kInch, 4);
  return decimal_text(millimetres, static_cast<int>(std::lround(-std::log10(machine_.resolution))));
}

std::string Writer::feed(double per_minute) const {
  return program_.inch ? decimal_text(per_minute / kInch, 2) : decimal_text(per_minute, 1);
}

bool Writer::is_new_feed(double per_minute) { return std::exchange(feed_, per_minute) != per_minute; }

}  // namespace cusp
