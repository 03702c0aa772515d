#pragma once

#include "compat/geometry/part.hpp"
#include "geometry/cad_shape.hpp"
