#pragma once

#include "compat/simulation/approach.hpp"
#include "operations/multiaxis/patches.hpp"
