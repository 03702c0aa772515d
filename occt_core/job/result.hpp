#pragma once

#include <optional>
#include <string>
#include <vector>

#include "job/setup.hpp"
#include "job/summary.hpp"
#include "job/tool_choice.hpp"
#include "machine/limits.hpp"
#include "postprocessors/post.hpp"

namespace cusp {

/// Heights on a square grid, row by row from the front left, for drawing.
struct HeightMap {
  Vec3 corner;  ///< the middle of the first cell, at the height that stands for nothing left
  double cell = 0;
  int columns = 0;
  std::vector<float> heights;
};

/// The least and the most of something in each of some equal stretches of a length, before and after it is levelled.
struct BandPlot {
  double length = 0;
  std::vector<Interval> before, after;
};

struct OperationResult {
  Operation operation;
  std::vector<Toolpath> toolpaths;  ///< none if there was nothing to cut
  Survey survey;
  Summary summary;
  std::vector<std::string> warnings = {};
  HeightMap stock = {};           ///< as the operation leaves it; empty if the job has none
  BandPlot rates = {};            ///< of removal along the cuts, in cm³/min; empty unless the feed is steadied
  BandPlot pressure_angles = {};  ///< round a part in rotary work
};

/// Of a job that was run, or a program that was verified.
struct Result {
  Job job;
  std::optional<Machine> machine;
  Workpiece workpiece;
  std::vector<OperationResult> operations;
  double minutes = 0;  ///< with tool changes; zero without a machine
  Program program;     ///< and its text: empty for a program that was read
  std::string text;
  std::vector<Remark> faults;  ///< why a program that was read is not proved safe; a job that is run has none
  std::vector<Remark> warnings;
  std::vector<StageCost> stages;
  std::vector<ToolChoice> tool_choices;

  bool holds() const {
    return faults.empty() &&
           std::all_of(operations.begin(), operations.end(), [](const auto& done) { return done.summary.holds; });
  }
};

/// Where the machine's axes are with the tip at the program's zero, if the job says.
inline std::optional<Vec3> work_position_of(const Job& job) {
  const std::vector<double>& given = job.settings.work_position;
  return given.empty() ? std::nullopt : std::optional(Vec3{given[0], given[1], given[2]});
}

}  // namespace cusp
