#pragma once

#include "compat/job/summary.hpp"
#include "report/page_text.hpp"
