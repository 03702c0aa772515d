#pragma once

#include "compat/base/progress.hpp"
#include "compat/exchange/stored.hpp"
#include "compat/job/job.hpp"
#include "exchange/actions.hpp"
