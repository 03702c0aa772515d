#pragma once

#include "compat/machine/swivel.hpp"
#include "compat/readback/reading.hpp"
#include "readback/tracker.hpp"
