#pragma once

#include "compat/linking/idle.hpp"
#include "compat/linking/tour.hpp"
#include "linking/link_cost.hpp"
