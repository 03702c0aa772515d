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
  text += fmt::format("UNITS/{}\nMULTAX/OFF\n", program.inch ? "INCHES" : "MM");
  for (const auto& [notes, smoothing, path] : program.sections) {
    print(notes);
    text += fmt::format("CUTTER/{},{}\nLOADTL/{}\nSPINDL/{:.0f},RPM,CLW\nCOOLNT/{}\nRAPID\nGOTO/{}\n",
                        length(2 * path.cutter.radius), length(path.cutter.corner()), path.cutter.number, path.rpm,
                        upper_case(path.coolant), point(path.start));
    double feed = 0;
    for (std::size_t i = 0; i < path.moves.size(); ++i) {
      const Move& move = path.moves[i];
      if (move.motion == Motion::kRapid) {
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
      for (const Vec3& tip : tips) text += "GOTO/" + point(tip) + "\n";
    }
    text += "COOLNT/OFF\nSPINDL/OFF\n";
  }
  return text + "END\nFINI\n";
}

}  // namespace cusp
