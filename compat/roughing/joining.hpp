#pragma once

#include "compat/roughing/dig.hpp"
#include "operations/roughing/joining.hpp"
