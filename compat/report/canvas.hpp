#pragma once

#include "compat/base/polyline.hpp"
#include "compat/geometry/mesh.hpp"
#include "compat/geometry/placement.hpp"
#include "report/canvas.hpp"
