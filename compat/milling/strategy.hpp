#pragma once

#include "compat/milling/centre_surface.hpp"
#include "compat/milling/direction.hpp"
#include "operations/finishing/strategy.hpp"

namespace cusp {

using Ground = PassSurface;

inline Ground ground_for(const Task& task, Cliffs cliffs, Direction direction, Progress& progress) {
  return pass_surface_for(task, cliffs, direction, progress);
}

}  // namespace cusp
