#pragma once

#include "compat/base/point_grid.hpp"
#include "compat/multiaxis/aiming.hpp"
#include "compat/simulation/sides.hpp"
#include "operations/multiaxis/strips.hpp"
