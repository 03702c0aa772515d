#pragma once

#include "base/frame.hpp"
#include "compat/base/vec3.hpp"
