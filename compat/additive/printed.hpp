#pragma once

#include "additive/printed.hpp"
#include "compat/additive/layer.hpp"
#include "compat/additive/recipe.hpp"
#include "compat/toolpath/toolpath.hpp"
