#pragma once

#include "compat/base/polyline.hpp"
#include "compat/base/progress.hpp"
#include "compat/toolpath/task.hpp"
#include "toolpath/pass.hpp"
