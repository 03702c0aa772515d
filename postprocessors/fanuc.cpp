// Fanuc 0i to 30i.
#include <fmt/core.h>

#include "postprocessors/writer.hpp"

namespace cusp {
namespace {

class Fanuc : public Writer {
 public:
  using Writer::Writer;

 private:
  void open() override {
    block("%");
    block(fmt::format("O{:04}", program().number));
  }

  void reset() override {
    block(program().inch ? "G20" : "G21");  // in a block of its own
    block("G17 G40 G80 G90 G94");
  }

  void retract() override {
    if (has_tool_change()) {
      go_to_tool_change("G0 G53 ");
    } else {
      block("G91 G28 Z0.");
    }
    // Only here, after a move that has dropped the length offset: elsewhere, G49 may move Z.
    block("G90 G49");
  }

  /// AI contour control takes its tolerance from parameters. It must come before G43.
  void smooth(double tolerance) override { block(tolerance > 0 ? "G05.1 Q1" : "G05.1 Q0"); }

  /// P takes no point, and counts milliseconds.
  void dwell(double seconds) override { block(fmt::format("G4 P{:.0f}", 1000 * seconds)); }

  void close() override {
    block("M30");
    block("%");
  }
};

}  // namespace

std::unique_ptr<Writer> fanuc_writer(const Machine& machine, const Program& program) {
  return std::make_unique<Fanuc>(machine, program);
}

}  // namespace cusp
