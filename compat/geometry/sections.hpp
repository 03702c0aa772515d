#pragma once

#include "compat/geometry/mesh.hpp"
#include "geometry/sections.hpp"
