#pragma once

#include "compat/machine/limits.hpp"
#include "compat/toolpath/toolpath.hpp"
#include "readback/reading.hpp"
