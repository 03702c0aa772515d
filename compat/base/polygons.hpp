#pragma once

#include "base/polygons.hpp"
#include "compat/base/polyline.hpp"
