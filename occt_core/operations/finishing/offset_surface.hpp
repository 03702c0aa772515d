#pragma once

#include "operations/finishing/centre_surface.hpp"

namespace cusp {

/// The centre surface of a task whose tool tilts, which goes on under overhangs.
CentreSurface offset_surface(const Task& task, Progress& progress);

}  // namespace cusp
