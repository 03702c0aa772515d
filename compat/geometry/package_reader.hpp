#pragma once

#include "compat/geometry/mesh.hpp"
#include "geometry/package_reader.hpp"
