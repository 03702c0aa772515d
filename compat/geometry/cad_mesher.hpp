#pragma once

#include "compat/base/progress.hpp"
#include "compat/geometry/part.hpp"
#include "geometry/cad_mesher.hpp"
