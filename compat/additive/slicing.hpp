#pragma once

#include "additive/slicing.hpp"
#include "compat/additive/layer.hpp"
#include "compat/base/progress.hpp"
#include "compat/geometry/mesh.hpp"
