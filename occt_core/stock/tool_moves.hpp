// A toolpath as the stock meets it: straight pieces, along each of which the tool keeps its axis.
#pragma once

#include "toolpath/toolpath.hpp"

namespace cusp {

/// Positions are the cutter's centre, in the part's frame.
struct ToolMove {
  Vec3 from, to;
  Vec3 axis = kUp;
  std::size_t move = 0;  ///< of the toolpath; the last, if it stands for several
  bool may_cut = true;
};

/// They keep the cutter within about 0.02 mm of its path, and the holder's nose within 0.15 mm. One that swivels must
/// be as the machine runs it. `may_cut` has a flag for each move; without any, all but the rapid moves may.
std::vector<ToolMove> tool_moves_of(const Toolpath& toolpath, const std::vector<bool>& may_cut = {});

}  // namespace cusp
