#pragma once

#include "compat/job/job.hpp"
#include "job/job_file.hpp"
