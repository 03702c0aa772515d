#pragma once

#include "compat/job/print_job.hpp"
#include "compat/job/summary.hpp"
#include "job/print_sheet.hpp"
