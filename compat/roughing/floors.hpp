#pragma once

#include "compat/toolpath/task.hpp"
#include "operations/roughing/floors.hpp"
