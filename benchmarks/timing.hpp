#pragma once

#include "job/result.hpp"

namespace cusp {

/// Of planning, from reading to the program.
inline double seconds_of(const Result& result) {
  double total = 0;
  for (const StageCost& stage : result.stages) total += stage.seconds;
  return total;
}

}  // namespace cusp
