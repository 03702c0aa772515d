#pragma once

#include "additive/layer.hpp"
#include "compat/additive/feature.hpp"
#include "compat/base/polygons.hpp"
