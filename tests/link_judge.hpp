// A brute-force judge of moves that should cut nothing. It uses none of the product's queries.
#pragma once

#include <string>
#include <vector>

#include "toolpath/toolpath.hpp"

namespace cusp::test {

/// Obstacles are the tops of columns.
struct LinkJudge {
  std::vector<Vec3> solid;  ///< the part and its clamps
  std::vector<Vec3> stock;  ///< lowered by each cut and plunge as the toolpath goes on
  double gap = 0;
  bool straight_rapids = false;

  /// The first fault, or nothing. A move faster than `feed` must keep the gap, unless it rises straight up, and a rapid
  /// that is not straight must keep it in its whole box. Other links must touch nothing, or, `with_leads`, only stock.
  std::string fault_in(const Toolpath& toolpath, double feed, bool with_leads);
};

}  // namespace cusp::test
