#pragma once

#include "base/point_grid.hpp"
#include "compat/base/vec3.hpp"
