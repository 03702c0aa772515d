// Sinumerik 840D sl and 828D. Save the program as NAME.MPF.
#include <fmt/core.h>

#include "base/text.hpp"
#include "machine/angles.hpp"
#include "postprocessors/writer.hpp"

namespace cusp {
namespace {

class Sinumerik : public Writer {
 public:
  using Writer::Writer;

 private:
  void write_comment(const std::string& text) override { block("; " + text); }

  std::string machine_block(const std::string& words) const override { return "G0 SUPA " + words + " D0"; }

  void reset() override {
    block(fmt::format("{} G17 G40 G90 G94", program().inch ? "G700" : "G710"));
    if (machine().chain.size() > 3) {
      block("TRAFOOF");
      block("CYCLE800()");
    }
  }

  /// D0 drops the tool's length, so that the position is the spindle's.
  void retract() override { go_to_tool_change("G0 SUPA ", " D0"); }

  void change_tool(const Toolpath& toolpath) override {
    block(fmt::format("T{}", toolpath.cutter.number));
    block("M6");
    // The builder's cycle may leave the tool anywhere, and D1 in force.
    retract();
  }

  /// Offsets after the fourth are G505 and on.
  void select_offset() { block(fmt::format("G{}", work_offset() + (work_offset() > 4 ? 500 : 53))); }

  void set_frame() override {
    select_offset();
    turn_table();
  }

  void smooth(double tolerance) override {
    block(tolerance > 0 ? fmt::format("CYCLE832({},1,1)", length(tolerance)) : "CYCLE832(0,0,1)");
  }

  void approach(const Toolpath& toolpath) override {
    block("G0 " + plan_words(toolpath.start));
    block("G0 " + word('Z', toolpath.start.z) + " D1");
  }

  /// Retract along Z, a new frame, turns about X, Y and Z in that order (57), no shifts, and the solution.
  void tilt_plane(const Toolpath& toolpath) override {
    const Vec3 angles = angles_of(kXyz, toolpath.frame);
    block(fmt::format("CYCLE800(1,\"{}\",0,57,0,0,0,{},{},{},0,0,0,{},0,1)", machine().swivel_record,
                      decimal_text(angles.x, 5), decimal_text(angles.y, 5), decimal_text(angles.z, 5),
                      takes_lower_solution(toolpath) ? -1 : 1));
    set_brakes(true);
  }

  void level_plane() override { block("CYCLE800()"); }

  void hold_tip(const Toolpath& toolpath) override {
    block("TRAORI");
    select_offset();
    block("ORIAXES");
    approach(toolpath);
  }

  void release_tip() override { block("TRAFOOF"); }

  std::string angle_word(const Axis& axis, double degrees) const override {
    return axis.is_modulo ? fmt::format("{}=DC({})", axis.name, decimal_text(degrees, 3))
                          : Writer::angle_word(axis, degrees);
  }

  void dwell(double seconds) override { block("G4 F" + decimal_text(seconds, 3)); }
  void close() override { block("M30"); }
};

}  // namespace

std::unique_ptr<Writer> sinumerik_writer(const Machine& machine, const Program& program) {
  return std::make_unique<Sinumerik>(machine, program);
}

}  // namespace cusp
