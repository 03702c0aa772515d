#pragma once

#include "compat/milling/spurs.hpp"
#include "operations/finishing/trips.hpp"
