#pragma once

#include "compat/readback/tracker.hpp"
#include "readback/iso_block.hpp"
