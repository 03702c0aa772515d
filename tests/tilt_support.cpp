#include "tests/tilt_support.hpp"

#include "examples/turned_shapes.hpp"
#include "machine/rapids.hpp"
#include "readback/reading.hpp"
#include "setup/tilting.hpp"

namespace cusp::test {

Result tilted(const std::filesystem::path& file, const Changes& changes, const std::string& type) {
  Changes all{{"tool", "ball:4"}, {"scallop", "0.05"}, {"tolerance", "0.01"}};
  all.insert(all.end(), changes.begin(), changes.end());
  return planned(single_operation(file, settings_with(all), type));
}

std::filesystem::path small_bulb() {
  static const std::filesystem::path file = saved("small_bulb.step", shapes::bulb(6, 2.5, 14));
  return file;
}

std::vector<Toolpath> read_back(const Result& result) {
  const Machine machine = result.machine.value_or(Machine{});
  Reading reading = read_program(result.text, &machine, mounting_of(result.job.settings));
  for (const std::vector<Remark>* remarks : {&reading.unread, &reading.warnings}) {
    for (const Remark& remark : *remarks) ADD_FAILURE() << "line " << remark.line << ": " << remark.text;
  }
  for (Toolpath& run : reading.runs) run.cutter = result.operations.back().toolpaths.at(0).cutter;
  return reading.runs;
}

std::string all_notes(const Result& result) {
  std::string text;
  for (const SheetRow& row : result.operations.back().summary.notes) text += row.label + " " + row.text + "\n";
  for (const Remark& warning : result.warnings) text += warning.text + "\n";
  return text;
}

double figure_of(const Result& result, const std::string& key) {
  for (const Figure& figure : result.operations.back().summary.figures) {
    if (figure.key == key) return figure.value;
  }
  return std::nan("");
}

TiltJudge::TiltJudge(const Result& result) : cutter_(result.operations.back().toolpaths.at(0).cutter) {
  for (const Toolpath& read : read_back(result)) {
    const Toolpath run = as_run(result.machine.value_or(Machine{}), read);
    for (std::size_t k = 0; k < run.moves.size(); ++k) {
      const Span span(run, k);
      const Vec3 from = k > 0 ? run.moves[k - 1].axis : run.start_axis, to = run.moves[k].axis;
      const int pieces = pieces_of(span.length() + 2 * cutter_.radius * distance(from, to), 0.08);
      for (int i = 1; i <= pieces; ++i) {
        const Vec3 axis = lerp(from, to, 1.0 * i / pieces);
        stances_.push_back(
            {run.frame.outward(span.at(1.0 * i / pieces) + cutter_.corner() * axis), run.frame.outward(unit(axis))});
      }
    }
  }
}

double TiltJudge::left_on(const Vec3& point) const {
  double least = kInfinity;
  for (const auto& [centre, axis] : stances_) {
    const double up = dot(point - centre, axis),
                 out = std::sqrt(std::max(0.0, dot(point - centre, point - centre) - up * up));
    least =
        std::min(least, square(std::max(0.0, out - cutter_.flat)) + square(cutter_.is_wheel ? up : std::min(up, 0.0)));
  }
  return std::sqrt(least) - cutter_.corner();
}

}  // namespace cusp::test
