// A brute-force replay of a program at any tool axis. It uses none of the product's geometric queries.
#pragma once

#include "tests/stock_judge.hpp"

namespace cusp::test {

/// A part and clamps that are boxes, in a block.
struct BoxScene {
  std::vector<Box> part, clamps;
  Box stock;
};

/// Stamps the tool into a cloud of points of the stock, move by move. Gives the first collision that is deeper than
/// `depth`, or nothing. A move that is rapid, or at over `fast_feed`, may not cut.
std::string collision_in(const std::string& program, const Machine& machine, const std::vector<Cutter>& cutters,
                         const BoxScene& scene, double fast_feed, double depth);

}  // namespace cusp::test
