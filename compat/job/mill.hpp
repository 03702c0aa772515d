#pragma once

#include "compat/job/job.hpp"
#include "job/steps.hpp"
#include "operations/mill/steps.hpp"
#include "setup/tooling.hpp"
