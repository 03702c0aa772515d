#pragma once

#include "compat/linking/tour.hpp"
#include "linking/way_tree.hpp"
