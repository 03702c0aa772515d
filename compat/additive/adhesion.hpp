#pragma once

#include "additive/adhesion.hpp"
#include "compat/additive/recipe.hpp"
#include "compat/additive/slicing.hpp"
#include "compat/machine/printer.hpp"
