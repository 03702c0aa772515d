#pragma once

#include "base/parallel.hpp"
#include "compat/base/progress.hpp"
