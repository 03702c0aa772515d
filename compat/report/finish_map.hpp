#pragma once

#include "compat/job/result.hpp"
#include "report/finish_map.hpp"
