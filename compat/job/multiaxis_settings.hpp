#pragma once

#include "compat/base/vec3.hpp"
#include "job/settings.hpp"
