#pragma once

#include "additive/head.hpp"
#include "compat/machine/printer.hpp"
