#pragma once

#include "compat/base/polygons.hpp"
#include "operations/roughing/field.hpp"
