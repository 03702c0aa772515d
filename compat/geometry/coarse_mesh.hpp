#pragma once

#include "compat/geometry/cad_shape.hpp"
#include "geometry/coarse_mesh.hpp"
