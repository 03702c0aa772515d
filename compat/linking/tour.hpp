#pragma once

#include "compat/base/progress.hpp"
#include "compat/linking/life.hpp"
#include "linking/tour.hpp"
