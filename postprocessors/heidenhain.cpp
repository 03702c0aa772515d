// Heidenhain conversational, for the iTNC 530 and the TNC 640. Save the program as NAME.H.
#include <fmt/core.h>

#include "base/text.hpp"
#include "machine/angles.hpp"
#include "postprocessors/writer.hpp"

namespace cusp {
namespace {

class Heidenhain : public Writer {
 public:
  using Writer::Writer;

 private:
  std::string title() const {
    std::string name = plain_lines(program().name, 100).front().substr(0, 24);
    std::replace_if(
        name.begin(), name.end(), [](char c) { return std::isalnum(static_cast<unsigned char>(c)) == 0; }, '_');
    return fmt::format("PGM {} {}", name.empty() ? "PART" : name, program().inch ? "INCH" : "MM");
  }

  std::string number(std::string text, bool with_sign) const {
    if (text.ends_with('.')) text.pop_back();
    if (machine().decimal_comma) std::replace(text.begin(), text.end(), '.', ',');
    return (with_sign && text[0] != '-' ? "+" : "") + text;
  }

  std::string word(char letter, double millimetres) const override {
    return letter + number(length(millimetres), true);
  }
  void block(const std::string& text) override { Writer::block(fmt::format("{} {}", blocks_++, text)); }
  void write_comment(const std::string& text) override { block("; " + text); }
  std::string rotary_block(const std::string& words) const override { return "L " + words + " R0 FMAX"; }

  std::string machine_block(const std::string& words) const override { return "L " + words + " R0 FMAX M91"; }

  void open() override {
    block("BEGIN " + title());
    const Box& blank = program().blank;
    if (blank.empty()) return;
    block("BLK FORM 0.1 Z " + plan_words(blank.low) + " " + word('Z', std::min(blank.low.z, blank.high.z - 1)));
    block("BLK FORM 0.2 " + plan_words(blank.high) + " " + word('Z', blank.high.z));
  }

  void reset() override {
    // Tip control must be off before M91 and TOOL CALL.
    if (machine().chain.size() > 3) {
      block(machine().tip_control == TipControl::kTcpm ? "FUNCTION RESET TCPM" : "M129");
      block("PLANE RESET STAY");
    }
  }

  /// M91 Z+0 need not be the top of travel. M140 finds it, but only once a tool has been called.
  void retract() override {
    if (has_tool_change()) {
      go_to_tool_change("L ", " R0 FMAX M91");
    } else if (has_tool_) {
      block("L M140 MB MAX");
    }
  }

  void change_tool(const Toolpath& toolpath) override {
    block(fmt::format("TOOL CALL {} Z S{:.0f}", toolpath.cutter.number, rpm_ = toolpath.rpm));
    has_tool_ = true;
    retract();
  }

  void renew_tool(const Toolpath& toolpath) override {
    Writer::renew_tool(toolpath);
    change_tool(toolpath);  // only a call reads the new length
  }

  void set_frame() override {
    block("CYCL DEF 247 DATUM SETTING ~");
    Writer::block(fmt::format("    Q339=+{} ;DATUM NUMBER", work_offset()));
    turn_table();
  }

  void start_spindle(double rpm) override {
    if (rpm != rpm_) block(fmt::format("TOOL CALL Z S{:.0f}", rpm_ = rpm));
    if (rpm > 0) block(spindle_code());
  }

  void smooth(double tolerance) override {
    block("CYCL DEF 32.0 TOLERANCE");
    block("CYCL DEF 32.1" + (tolerance > 0 ? " T" + number(length(tolerance), false) : ""));
    if (tolerance > 0) block("CYCL DEF 32.2 HSC-MODE:0");
  }

  void approach(const Toolpath& toolpath) override {
    block("L " + plan_words(toolpath.start) + " R0 FMAX");
    block("L " + word('Z', toolpath.start.z) + " R0 FMAX");
  }

  /// Spatial angles turn about the fixed X, Y and Z, which is the same as about Z, the new Y and the new X.
  void tilt_plane(const Toolpath& toolpath) override {
    const Vec3 angles = angles_of(kZyx, toolpath.frame);
    const auto angle = [&](int i) { return number(decimal_text(angles[i], 4), true); };
    block(fmt::format("PLANE SPATIAL SPA{} SPB{} SPC{} TURN MB MAX FMAX SEQ{}", angle(2), angle(1), angle(0),
                      takes_lower_solution(toolpath) ? '-' : '+'));
    set_brakes(true);
  }

  void level_plane() override { block("PLANE RESET STAY"); }

  /// M126 takes a modulo axis the shorter way.
  void hold_tip(const Toolpath& toolpath) override {
    approach(toolpath);
    if (has_modulo_axis()) block("M126");
    block(machine().tip_control == TipControl::kTcpm ? "FUNCTION TCPM F TCP AXIS POS PATHCTRL AXIS" : "M128");
  }

  void release_tip() override {
    block(machine().tip_control == TipControl::kTcpm ? "FUNCTION RESET TCPM" : "M129");
    if (has_modulo_axis()) block("M127");
  }

  bool has_modulo_axis() const {
    return std::any_of(machine().chain.begin(), machine().chain.end(), [](const Axis& axis) { return axis.is_modulo; });
  }

  std::string angle_word(const Axis& axis, double degrees) const override {
    return axis.name + number(decimal_text(degrees, 3), true);
  }
  std::string feed_block(const std::string& words) override { return "L" + words; }
  /// An inch program gives feeds in tenths of an inch a minute.
  std::string feed(double per_minute) const override {
    return number(decimal_text(per_minute * (program().inch ? 10 / kInch : 1), 1), false);
  }

  void write_move(const Vec3& from, const Move& move) override {
    std::string speed = move.motion == Motion::kRapid ? " FMAX" : "";
    if (speed.empty() && is_new_feed(move.feed)) speed = " F" + feed(move.feed);
    if (!move.arc) {
      std::string words;
      for (int axis = 0; axis < 3; ++axis) {
        const bool needed = move.to[axis] != from[axis] || move.to == from || drift_[axis] != 0;
        if (needed) words += " " + word("XYZ"[axis], move.to[axis]);
      }
      drift_ = {};
      return block("L" + words + speed);
    }
    if (norm(drift_) > 1e-4) {
      block("L " + plan_words(from));
      drift_ = {};
    }
    const std::string sense = move.arc->sweep > 0 ? " DR+" : " DR-";
    block("CC " + plan_words(move.arc->centre));
    if (move.to.z == from.z) {
      drift_ = {};
      return block("C " + plan_words(move.to) + sense + speed);
    }
    const double degrees = std::round(move.arc->sweep / kDegree * 1e4) / 1e4;
    block("CP IPA" + number(decimal_text(degrees, 4), true) + " I" + word('Z', move.to.z - from.z) + sense + speed);
    const Vec3 spoke = from + drift_ - move.arc->centre;
    drift_ = across(move.arc->centre + turned(spoke, kUp, degrees * kDegree) - move.to, kUp);
  }

  void dwell(double seconds) override {
    block("CYCL DEF 9.0 DWELL TIME");
    block("CYCL DEF 9.1 DWELL " + number(decimal_text(seconds, 3), false));
  }

  void close() override {
    block("M30");
    block("END " + title());
  }

  int blocks_ = 0;
  bool has_tool_ = false;
  Vec3 drift_;  // a helix ends at an angle, and so only near its end point; this must not add up
  double rpm_ = 0;
};

}  // namespace

std::unique_ptr<Writer> heidenhain_writer(const Machine& machine, const Program& program) {
  return std::make_unique<Heidenhain>(machine, program);
}

}  // namespace cusp
