#pragma once

#include "base/vec3.hpp"

namespace cusp {

/// Of a cutter, in seconds of feed.
struct Life {
  double seconds = kInfinity;
  double used = 0;  ///< of the one that is in the spindle
};

}  // namespace cusp
