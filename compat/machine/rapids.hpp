#pragma once

#include "compat/machine/machine.hpp"
#include "compat/toolpath/toolpath.hpp"
#include "machine/rapids.hpp"
