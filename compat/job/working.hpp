#pragma once

#include "compat/job/result.hpp"
#include "job/working.hpp"
