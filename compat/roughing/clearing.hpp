#pragma once

#include "compat/roughing/steering.hpp"
#include "operations/roughing/clearing.hpp"
