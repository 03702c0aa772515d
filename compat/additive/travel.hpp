#pragma once

#include "additive/travel.hpp"
#include "compat/additive/layer.hpp"
#include "compat/additive/recipe.hpp"
