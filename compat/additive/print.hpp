#pragma once

#include "additive/print.hpp"
#include "compat/additive/heights.hpp"
#include "compat/additive/printed.hpp"
#include "compat/base/progress.hpp"
#include "compat/machine/printer.hpp"
