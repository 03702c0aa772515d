#pragma once

#include "compat/base/vec3.hpp"
#include "compat/job/idle_settings.hpp"
#include "compat/job/multiaxis_settings.hpp"
#include "compat/job/print_settings.hpp"
#include "compat/job/roughing_settings.hpp"
#include "job/settings.hpp"
