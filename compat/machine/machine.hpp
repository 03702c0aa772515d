#pragma once

#include "compat/base/vec3.hpp"
#include "machine/machine.hpp"
