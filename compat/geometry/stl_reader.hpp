#pragma once

#include "compat/geometry/mesh.hpp"
#include "geometry/stl_reader.hpp"
