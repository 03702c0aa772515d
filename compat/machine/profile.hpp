#pragma once

#include "compat/machine/machine.hpp"
#include "machine/profile.hpp"
