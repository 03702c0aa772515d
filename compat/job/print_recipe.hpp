#pragma once

#include "compat/additive/recipe.hpp"
#include "compat/job/settings.hpp"
#include "compat/postprocessors/printer_post.hpp"
#include "job/print_recipe.hpp"
