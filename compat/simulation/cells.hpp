#pragma once

#include "compat/geometry/mesh.hpp"
#include "verify/cells.hpp"
