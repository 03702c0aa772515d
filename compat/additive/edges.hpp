#pragma once

#include "additive/edges.hpp"
#include "compat/base/polygons.hpp"
