#pragma once

#include "compat/base/vec3.hpp"
#include "geometry/placement.hpp"
