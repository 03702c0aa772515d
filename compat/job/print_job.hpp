#pragma once

#include "compat/additive/print.hpp"
#include "compat/job/job.hpp"
#include "compat/job/print_recipe.hpp"
#include "job/print_job.hpp"
