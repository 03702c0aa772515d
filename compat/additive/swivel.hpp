#pragma once

#include "additive/swivel.hpp"
#include "compat/additive/head.hpp"
#include "compat/additive/printed.hpp"
#include "compat/base/progress.hpp"
