#pragma once

#include "compat/base/progress.hpp"
#include "compat/milling/direction.hpp"
#include "compat/multiaxis/rig.hpp"
#include "compat/rotary/spit.hpp"
#include "operations/rotary/rows.hpp"
