#pragma once

#include "compat/linking/route_settings.hpp"
#include "compat/toolpath/fit_memory.hpp"
#include "linking/route.hpp"
