#pragma once

#include "compat/cutter/cutter.hpp"
#include "compat/job/job.hpp"
#include "compat/machine/machine.hpp"
#include "compat/milling/strategy.hpp"
#include "operations/finishing/planning.hpp"
#include "setup/tooling.hpp"
