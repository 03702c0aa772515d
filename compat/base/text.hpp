#pragma once

#include "base/text.hpp"
#include "compat/base/vec3.hpp"
