#pragma once

#include "compat/milling/levels.hpp"
#include "operations/finishing/scoring.hpp"
