#pragma once

#include "compat/job/result.hpp"
#include "job/verify_job.hpp"
