#pragma once

#include "compat/job/print_job.hpp"
#include "report/print_report.hpp"
