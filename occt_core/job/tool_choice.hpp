// From a library of tools to those that make the part in the least time.
#pragma once

#include <string>
#include <vector>

#include "base/polyline.hpp"
#include "base/progress.hpp"

namespace cusp {

struct Job;
struct Machine;

/// Areas are in mm2, of the surface that the whole library can mill. Times are estimates.
struct ToolChoice {
  struct Tool {
    int number = 0;
    std::string words;
    bool chosen = false;
    double could_finish = 0, finishes = 0, minutes = 0;
    std::vector<Polyline> outlines = {};  ///< in plan, of what it finishes
  };

  std::vector<Tool> tools;         ///< those that are chosen first, in their order
  std::vector<Polyline> unmilled;  ///< the outlines of what none of them finishes
  double area = 0;
  double minutes = 0, minutes_with_all = 0;
};

/// Puts the tools of a FreeCAD library in its place wherever a `mill` names one. Then leaves each `mill` that has
/// `choose-tools` with only the quickest tools that finish as much as all of them could. Throws InputError.
std::vector<ToolChoice> choose_tools(Job& job, const Machine& machine, Progress& progress);

/// "T1, T4 and T6 of 8 ..."
std::string choice_text(const ToolChoice& choice);

}  // namespace cusp
