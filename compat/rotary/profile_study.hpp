#pragma once

#include "compat/base/progress.hpp"
#include "compat/rotary/spit.hpp"
#include "operations/rotary/profile_study.hpp"
