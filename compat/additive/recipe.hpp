#pragma once

#include "additive/recipe.hpp"
#include "compat/base/vec3.hpp"
