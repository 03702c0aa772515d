#pragma once

#include "compat/job/settings.hpp"
#include "compat/toolpath/toolpath.hpp"
#include "setup/job.hpp"
