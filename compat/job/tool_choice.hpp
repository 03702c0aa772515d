#pragma once

#include "compat/base/polyline.hpp"
#include "compat/base/progress.hpp"
#include "job/tool_choice.hpp"
