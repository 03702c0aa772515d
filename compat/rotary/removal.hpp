#pragma once

#include "compat/multiaxis/rig.hpp"
#include "compat/rotary/bar.hpp"
#include "compat/stock/steady.hpp"
#include "operations/rotary/removal.hpp"
