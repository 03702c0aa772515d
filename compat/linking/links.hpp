#pragma once

#include "compat/base/progress.hpp"
#include "compat/toolpath/pass.hpp"
#include "compat/toolpath/task.hpp"
#include "compat/toolpath/toolpath.hpp"
#include "linking/links.hpp"
