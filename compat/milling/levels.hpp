#pragma once

#include "compat/milling/centre_surface.hpp"
#include "operations/finishing/levels.hpp"
