#pragma once

#include "compat/base/vec3.hpp"
#include "cutter/core.hpp"
