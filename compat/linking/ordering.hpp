#pragma once

#include "compat/base/progress.hpp"
#include "compat/linking/idle.hpp"
#include "compat/toolpath/pass.hpp"
#include "linking/ordering.hpp"
