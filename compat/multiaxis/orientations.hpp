#pragma once

#include "compat/machine/swivel.hpp"
#include "operations/multiaxis/orientations.hpp"
