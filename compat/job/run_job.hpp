#pragma once

#include "compat/job/result.hpp"
#include "job/run_job.hpp"
