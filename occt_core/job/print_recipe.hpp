// From settings and a printer to how the part is printed.
#pragma once

#include "additive/recipe.hpp"
#include "job/settings.hpp"
#include "postprocessors/printer_post.hpp"

namespace cusp {

struct PrintRecipe {
  additive::Recipe recipe;
  Extrusion extrusion;
  double nozzle = 0;
  double density = 0;  ///< g/cm³
  std::vector<std::string> warnings;
};

/// Throws InputError for settings that are at odds with each other or with the printer.
PrintRecipe print_recipe(const Settings& settings, const Printer& printer);

}  // namespace cusp
