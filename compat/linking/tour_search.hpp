#pragma once

#include "compat/linking/tour.hpp"
#include "linking/tour_search.hpp"
