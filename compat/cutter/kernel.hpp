#pragma once

#include "compat/base/frame.hpp"
#include "compat/cutter/core.hpp"
#include "compat/cutter/triangle_tree.hpp"
#include "cutter/kernel.hpp"
