#pragma once

#include "compat/linking/tour.hpp"
#include "linking/packing.hpp"
