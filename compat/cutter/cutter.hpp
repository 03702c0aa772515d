#pragma once

#include "compat/cutter/core.hpp"
#include "cutter/cutter.hpp"
