#pragma once

#include "compat/cutter/cutter.hpp"
#include "compat/cutter/triangle_tree.hpp"
#include "cutter/guard.hpp"
