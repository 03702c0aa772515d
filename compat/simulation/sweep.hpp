#pragma once

#include "compat/simulation/swept_stances.hpp"
#include "compat/toolpath/toolpath.hpp"
#include "verify/sweep.hpp"
