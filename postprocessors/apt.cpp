// APT cutter-location data, in the words of ISO 4343. Posts disagree on how a helix is written, so it becomes lines.
#include <fmt/format.h>

#include "base/text.hpp"
#include "postprocessors/writer.hpp"

namespace cusp {

std::string apt_text(const Program& program) {
  const double unit = program.inch ? kInch : 1;
  const auto length = [&](double millimetres) { return decimal_text(millimetres / unit, 6); };
  const auto point = [&](const Vec3& p) { return fmt::format("{},{},{}", length(p.x), length(p.y), length(p.z)); };
  std::string text = "PARTNO " + plain_lines(program.name, 64).front() + "\n";
  const auto print = [&](const std::vector<std::string>& notes) {
    for (const std::string& note : notes) {
      for (const std::string& line : plain_lines(note, 64)) text += "PPRINT " + line + "\n";
    }
  };
  print(program.header);
  const bool tilts = std::any_of(program.sections.begin(), program.sections.end(),
                                 [](auto& section) { return !section.toolpath.is_three_axis(); });
  const auto go_to = [&](const Vec3& tip, const Vec3& axis) {
    const std::string vector =
        fmt::format(",{},{},{}", decimal_text(axis.x, 7), decimal_text(axis.y, 7), decimal_text(axis.z, 7));
    text += "GOTO/" + point(tip) + (tilts ? vector : "") + "\n";
  };
  text += fmt::format("UNITS/{}\nMULTAX/{}\n", program.inch ? "INCHES" : "MM", tilts ? "ON" : "OFF");
  for (const Section& section : program.sections) {
    const Toolpath path = in_part_frame(section.toolpath, 2e-5);
    const Cutter& cutter = path.cutter;
    print(section.notes);
    if (cutter.taper > 0) {
      // Diameter, corner radius, the corner's offset and height, the end's and the side's angle, and the height.
      const std::string rise = length(cutter.height_at(cutter.radius));
      if (cutter.flat == 0) {
        text += fmt::format("CUTTER/{},0.,{},{},{},0.,{}\n", length(2 * cutter.radius), length(cutter.radius), rise,
                            decimal_text(std::atan(cutter.taper) / kDegree, 4), rise);
      } else {
        text += fmt::format("CUTTER/{},0.,{},0.,0.,{},{}\n", length(2 * cutter.flat), length(cutter.flat),
                            decimal_text(90 - std::atan(cutter.taper) / kDegree, 4), rise);
      }
    } else {
      text += fmt::format("CUTTER/{},{}\n", length(2 * cutter.radius), length(cutter.corner()));
    }
    text += fmt::format("LOADTL/{}\n{}SPINDL/{:.0f},RPM,CLW\nCOOLNT/{}\nRAPID\n", cutter.number,
                        path.fresh_tool ? "PPRINT FIT A NEW CUTTER\nSTOP\n" : "", path.rpm, upper_case(path.coolant));
    go_to(path.start, path.start_axis);
    double feed = 0;
    for (std::size_t i = 0; i < path.moves.size(); ++i) {
      const Move& move = path.moves[i];
      if (move.motion == Motion::kRapid && move.feed == 0) {
        text += "RAPID\n";
      } else if (move.feed != feed) {
        text +=
            fmt::format("FEDRAT/{},{}\n", decimal_text((feed = move.feed) / unit, 2), program.inch ? "IPM" : "MMPM");
      }
      Polyline tips;
      if (move.arc && move.to[move.arc->axis] == path.before(i)[move.arc->axis]) {
        Vec3 pole;  // the arc runs anticlockwise about it
        pole[move.arc->axis] = move.arc->sweep > 0 ? unit : -unit;
        text += fmt::format("CIRCLE/{},{},{}\n", point(move.arc->centre), point(pole), length(Span(path, i).radius()));
        tips = {move.to};
      } else {
        Span(path, i).flatten(2e-5, tips);
      }
      for (const Vec3& tip : tips) go_to(tip, move.axis);
    }
    text += "COOLNT/OFF\nSPINDL/OFF\n";
  }
  return text + "END\nFINI\n";
}

}  // namespace cusp
