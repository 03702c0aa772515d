#pragma once

#include "compat/base/errors.hpp"
#include "compat/job/setup.hpp"
#include "job/unit_doubts.hpp"
