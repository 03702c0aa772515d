#pragma once

#include "geometry/nesting.hpp"
