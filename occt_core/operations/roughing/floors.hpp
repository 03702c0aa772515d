// The part's level and vertical faces.
#pragma once

#include <vector>

#include "toolpath/task.hpp"

namespace cusp::roughing {

struct Floor {
  double z = 0;  ///< of the tip, with the allowance
  double area = 0;
  std::vector<int> triangles;
};

/// The level surfaces that are open above and in the task's region, from the top down. Those at one height are one
/// floor, and it must be at least a tenth of the cutter's cross-section.
std::vector<Floor> floors_of(const Task& task);

struct Walls {
  Interval span{kInfinity, -kInfinity};  ///< of their heights
  std::vector<double> feet;              ///< of the tip, where they end in a level edge; from the top down
};

/// The vertical surfaces of the task's faces.
Walls walls_of(const Task& task);

}  // namespace cusp::roughing
