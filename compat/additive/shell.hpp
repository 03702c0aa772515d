#pragma once

#include "additive/shell.hpp"
#include "compat/additive/layer.hpp"
#include "compat/additive/recipe.hpp"
#include "compat/base/progress.hpp"
#include "compat/geometry/mesh.hpp"
