// GRBL 1.1. It has no tool changer, tool table, smoothing mode or % line.
#include <fmt/core.h>

#include <utility>

#include "postprocessors/writer.hpp"

namespace cusp {
namespace {

class Grbl : public Writer {
 public:
  using Writer::Writer;

 private:
  void reset() override { block(fmt::format("{} G17 G90 G94", program().inch ? "G20" : "G21")); }
  void retract() override {
    if (has_tool_change()) go_to_tool_change("G0 G53 ");
  }

  void change_tool(const Toolpath& toolpath) override {
    block(fmt::format("T{}", toolpath.cutter.number));
    if (std::exchange(has_tool_, true) && !toolpath.fresh_tool) renew_tool(toolpath);
  }

  void renew_tool(const Toolpath& toolpath) override {
    comment(fmt::format("fit {}T{} with its tip where the last one was, then resume",
                        toolpath.fresh_tool ? "a new " : "", toolpath.cutter.number));
    block("M0");
  }

  void start_spindle(double rpm) override {
    // The tool may stand where it was zeroed, on the stock, so the spindle waits for `approach` to lift it.
    rpm_ = rpm;
  }

  void approach(const Toolpath& toolpath) override {
    if (!has_tool_change()) block("G0 " + word('Z', toolpath.start.z));
    Writer::start_spindle(rpm_);
    dwell(4);  // it does not wait for the spindle
    block("G0 " + plan_words(toolpath.start));
    if (has_tool_change()) block("G0 " + word('Z', toolpath.start.z));
  }

  void close() override { block("M30"); }

  bool has_tool_ = false;
  double rpm_ = 0;
};

}  // namespace

std::unique_ptr<Writer> grbl_writer(const Machine& machine, const Program& program) {
  return std::make_unique<Grbl>(machine, program);
}

}  // namespace cusp
