#pragma once

#include "compat/toolpath/pass.hpp"
#include "compat/toolpath/task.hpp"
#include "operations/finishing/fairing.hpp"
