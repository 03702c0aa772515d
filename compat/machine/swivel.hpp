#pragma once

#include "compat/cutter/posed_tool.hpp"
#include "compat/machine/kinematics.hpp"
#include "compat/toolpath/toolpath.hpp"
#include "machine/swivel.hpp"
