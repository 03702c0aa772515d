#pragma once

#include "compat/milling/levels.hpp"
#include "compat/milling/strategy.hpp"
#include "operations/finishing/spacing.hpp"
