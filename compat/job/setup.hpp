#pragma once

#include <optional>

#include "compat/cutter/guard.hpp"
#include "compat/geometry/model.hpp"
#include "compat/job/blank.hpp"
#include "compat/toolpath/task.hpp"
#include "job/setup.hpp"
#include "setup/collision_scene.hpp"

namespace cusp {

using Tilt = TiltedPlane;
using Bench = CollisionScene;

}  // namespace cusp
