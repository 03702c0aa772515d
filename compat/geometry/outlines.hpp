#pragma once

#include "compat/base/polyline.hpp"
#include "compat/geometry/part.hpp"
#include "geometry/outlines.hpp"
