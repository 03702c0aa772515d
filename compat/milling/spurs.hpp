#pragma once

#include "compat/milling/strokes.hpp"
#include "operations/finishing/spurs.hpp"
