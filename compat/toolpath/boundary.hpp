#pragma once

#include "compat/base/polyline.hpp"
#include "compat/cutter/triangle_tree.hpp"
#include "toolpath/boundary.hpp"
