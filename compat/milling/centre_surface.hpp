#pragma once

#include "compat/base/progress.hpp"
#include "compat/toolpath/pass.hpp"
#include "compat/toolpath/task.hpp"
#include "operations/finishing/centre_surface.hpp"
