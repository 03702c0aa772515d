#include "postprocessors/writer.hpp"

#include <fmt/format.h>

#include <functional>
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
  const Section* before = nullptr;
  for (const Section& section : program_.sections) {
    write_section(section, before);
    before = &section;
  }
  if (before) stop(*before);
  for (const std::string& text : machine_.end_blocks) block(text);
  close();
  return std::move(posted_);
}

void Writer::write_section(const Section& section, const Section* before) {
  const Toolpath& toolpath = section.toolpath;
  if (before) stop(*before);
  for (const std::string& line : section.notes) comment(line);
  if (!before) retract();
  if (!before || before->toolpath.cutter.number != toolpath.cutter.number) {
    change_tool(toolpath);
  } else if (toolpath.fresh_tool) {
    comment(fmt::format("fit a new cutter as T{}, set its length, then resume", toolpath.cutter.number));
    block("M0");
  }
  set_frame();
  start_spindle(toolpath.rpm);
  if (section.smoothing > 0) smooth(section.smoothing);
  approach(toolpath);
  if (toolpath.coolant != "off") block(machine_.coolant.at(toolpath.coolant));
  motion_ = -1;
  feed_ = 0;
  std::vector<int>& lines = posted_.lines.emplace_back();
  for (std::size_t i = 0; i < toolpath.moves.size(); ++i) {
    write_move(toolpath.before(i), toolpath.moves[i]);
    lines.push_back(lines_);
  }
  if (std::exchange(arc_axis_, 2) != 2) block("G17");
}

void Writer::stop(const Section& section) {
  if (section.toolpath.coolant != "off") block(machine_.coolant.at("off"));
  block("M5");
  if (section.smoothing > 0) smooth(0);
  retract();
}

void Writer::set_frame() {
  block(fmt::format("G{}", 53 + program_.work_offset));
  level_table();
}

void Writer::level_table() {
  std::vector<Axis> rotaries;
  std::copy_if(machine_.chain.begin(), machine_.chain.end(), std::back_inserter(rotaries),
               std::mem_fn(&Axis::is_rotary));
  std::sort(rotaries.begin(), rotaries.end(), [](const Axis& a, const Axis& b) { return a.name < b.name; });
  std::vector<std::string> words;
  for (const Axis& axis : rotaries) {
    if (!axis.release.empty()) block(axis.release);
    words.push_back(word(axis.name, 0));
  }
  if (!words.empty()) block(rotary_block(fmt::format("{}", fmt::join(words, " "))));
  for (const Axis& axis : rotaries) {
    if (!axis.clamp.empty()) block(axis.clamp);
  }
}

void Writer::start_spindle(double rpm) { block(fmt::format("S{:.0f} M3", rpm)); }

void Writer::go_to_tool_change(const std::string& before, const std::string& after) {
  const auto& [x, y, z] = machine_.tool_change.position;
  block(before + word('Z', machine_.retract_height()) + after);
  if (x || y) block(before + std::string(trim((x ? word('X', *x) : "") + " " + (y ? word('Y', *y) : ""))) + after);
}

void Writer::change_tool(const Toolpath& toolpath) { block(fmt::format("T{} M6", toolpath.cutter.number)); }

void Writer::approach(const Toolpath& toolpath) {
  block("G0 " + plan_words(toolpath.start));
  block(fmt::format("G43 H{} {}", toolpath.cutter.number, word('Z', toolpath.start.z)));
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
