#pragma once

#include "setup/workpiece.hpp"
#include "verify/findings.hpp"
#include "verify/tool_use.hpp"

namespace cusp {

/// Cuts the runs from the workpiece's stock in order. Finds each move that touches it and may not cut, each touch of a
/// shank or a holder, and each piece that comes loose. `stopped_lines` feed with the spindle stopped.
void check_stock(const Workpiece& workpiece, std::span<const Run> runs, std::span<const int> stopped_lines,
                 Findings& findings, Progress& progress);

}  // namespace cusp
