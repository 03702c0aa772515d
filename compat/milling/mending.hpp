#pragma once

#include "compat/milling/direction.hpp"
#include "compat/simulation/survey.hpp"
#include "operations/finishing/mending.hpp"
