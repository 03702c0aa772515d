#pragma once

#include "additive/stacks.hpp"
#include "compat/additive/heights.hpp"
#include "compat/additive/slicing.hpp"
#include "compat/machine/printer.hpp"
