#pragma once

#include "additive/overhangs.hpp"
#include "compat/additive/layer.hpp"
#include "compat/additive/recipe.hpp"
#include "compat/base/progress.hpp"
