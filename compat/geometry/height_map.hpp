#pragma once

#include "compat/geometry/mesh.hpp"
#include "geometry/height_map.hpp"
