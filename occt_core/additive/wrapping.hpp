#pragma once

#include "additive/layer.hpp"

namespace cusp::additive {

/// From strands that repeat along X, those of one period. What crosses its end is joined to what crosses its start, so
/// that no strand stops where the angle wraps, and islands that meet there become one.
Strands one_turn(const Strands& strands, double period);

}  // namespace cusp::additive
