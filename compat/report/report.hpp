#pragma once

#include "compat/job/result.hpp"
#include "report/report.hpp"
