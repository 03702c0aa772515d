// Highway includes it once for each instruction set, so it has no guard.

#include "compat/cutter/kernel.hpp"
#include "cutter/lanes.hpp"
