// The printing pipeline, which every front end calls.
#pragma once

#include "additive/print.hpp"
#include "job/print_recipe.hpp"
#include "setup/job.hpp"

namespace cusp {

struct PrintResult {
  std::string name;
  Settings settings;
  Printer printer;
  PrintRecipe recipe;
  Placement placement;  ///< from the model to the bed
  Box bounds;           ///< of the part on the bed
  additive::Print print;
  PostedPrint posted;
  std::vector<double> seconds;  ///< of each layer
  double minutes = 0;           ///< without heating
  double metres = 0, grams = 0;
  std::vector<std::string> warnings;
  std::vector<StageCost> stages;
};

inline bool is_print(const Job& job) { return job.operations.size() == 1 && job.operations[0].type == "print"; }

/// Uses the job's part and settings. Throws InputError, UnsafeError and Cancelled.
PrintResult run_print(const Job& job, Progress& progress);

}  // namespace cusp
