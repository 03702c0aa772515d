#pragma once

#include "compat/milling/strategy.hpp"
#include "operations/finishing/joining.hpp"
