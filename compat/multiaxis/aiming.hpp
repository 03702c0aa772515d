#pragma once

#include "compat/base/progress.hpp"
#include "compat/multiaxis/orientations.hpp"
#include "compat/multiaxis/rig.hpp"
#include "operations/multiaxis/aiming.hpp"
