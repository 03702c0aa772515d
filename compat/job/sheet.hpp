#pragma once

#include "compat/job/result.hpp"
#include "job/sheet.hpp"
