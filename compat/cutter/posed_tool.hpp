#pragma once

#include "compat/cutter/cutter.hpp"
#include "compat/cutter/kernel.hpp"
#include "cutter/posed_tool.hpp"
