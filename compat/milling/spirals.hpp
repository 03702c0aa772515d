#pragma once

#include "compat/milling/direction.hpp"
#include "operations/finishing/spirals.hpp"
