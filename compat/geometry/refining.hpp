#pragma once

#include "compat/geometry/mesh.hpp"
#include "geometry/refining.hpp"
