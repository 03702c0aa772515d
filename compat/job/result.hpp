#pragma once

#include "compat/job/setup.hpp"
#include "compat/job/summary.hpp"
#include "compat/job/tool_choice.hpp"
#include "compat/machine/limits.hpp"
#include "compat/postprocessors/post.hpp"
#include "job/result.hpp"
