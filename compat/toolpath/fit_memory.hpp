#pragma once

#include "compat/toolpath/pass.hpp"
#include "compat/toolpath/toolpath.hpp"
#include "toolpath/fit_memory.hpp"
