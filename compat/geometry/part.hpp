#pragma once

#include "compat/base/frame.hpp"
#include "compat/geometry/mesh.hpp"
#include "compat/geometry/placement.hpp"
#include "geometry/part.hpp"
