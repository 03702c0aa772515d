#pragma once

#include "compat/base/progress.hpp"
#include "compat/simulation/cells.hpp"
#include "compat/toolpath/task.hpp"
#include "verify/patches.hpp"
