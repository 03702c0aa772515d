#pragma once

#include "additive/heights.hpp"
#include "compat/additive/recipe.hpp"
#include "compat/geometry/part.hpp"
