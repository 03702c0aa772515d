#pragma once

#include "compat/machine/machine.hpp"
#include "machine/printer.hpp"
