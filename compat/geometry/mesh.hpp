#pragma once

#include "compat/base/vec3.hpp"
#include "geometry/mesh.hpp"
