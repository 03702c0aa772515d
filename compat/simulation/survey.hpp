#pragma once

#include "compat/base/progress.hpp"
#include "compat/simulation/sweep.hpp"
#include "compat/toolpath/task.hpp"
#include "verify/survey.hpp"
