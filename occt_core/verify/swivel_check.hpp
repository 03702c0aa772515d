// Gouges and collisions of a tool whose axis changes, sought along the path and measured on the exact surfaces.
#pragma once

#include "cutter/posed_tool.hpp"
#include "verify/gouge_check.hpp"

namespace cusp {

struct SwivelFaults {
  std::vector<Gouge> gouges;      ///< as from `gouges_of`
  std::vector<Gouge> collisions;  ///< of the holder with the part or the table, or of any of the tool with a fixture
};

/// The toolpath must be as the machine runs it.
SwivelFaults faults_of(const Part& part, const PosedTool& tool, const Toolpath& toolpath, double tolerance,
                       Progress& progress);

}  // namespace cusp
