// Sinumerik 840D sl and 828D. Save the program as NAME.MPF.
#include <fmt/core.h>

#include "base/text.hpp"
#include "postprocessors/writer.hpp"

namespace cusp {
namespace {

class Sinumerik : public Writer {
 public:
  using Writer::Writer;

 private:
  void write_comment(const std::string& text) override { block("; " + text); }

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
  void set_frame() override {
    block(fmt::format("G{}", work_offset() + (work_offset() > 4 ? 500 : 53)));
    level_table();
  }

  void smooth(double tolerance) override {
    block(tolerance > 0 ? fmt::format("CYCLE832({},1,1)", length(tolerance)) : "CYCLE832(0,0,1)");
  }

  void approach(const Toolpath& toolpath) override {
    block("G0 " + plan_words(toolpath.start));
    block("G0 " + word('Z', toolpath.start.z) + " D1");
  }

  void dwell(double seconds) override { block("G4 F" + decimal_text(seconds, 3)); }
  void close() override { block("M30"); }
};

}  // namespace

std::unique_ptr<Writer> sinumerik_writer(const Machine& machine, const Program& program) {
  return std::make_unique<Sinumerik>(machine, program);
}

}  // namespace cusp
