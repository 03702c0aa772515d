#pragma once

#include "compat/base/progress.hpp"
#include "compat/geometry/height_map.hpp"
#include "compat/geometry/part.hpp"
#include "geometry/model.hpp"
