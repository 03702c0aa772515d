#pragma once

#include "compat/job/sheet.hpp"
#include "report/summary_text.hpp"
