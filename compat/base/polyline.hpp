#pragma once

#include "base/polyline.hpp"
#include "compat/base/vec3.hpp"
