#pragma once

#include "compat/geometry/model.hpp"
#include "geometry/seamless.hpp"
