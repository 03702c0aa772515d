#pragma once

#include "compat/toolpath/fit_memory.hpp"
#include "toolpath/fitting.hpp"
