#pragma once

#include "compat/base/bulk.hpp"
#include "compat/geometry/mesh.hpp"
#include "cutter/triangle_tree.hpp"
