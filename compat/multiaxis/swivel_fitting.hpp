#pragma once

#include "compat/base/progress.hpp"
#include "compat/multiaxis/rig.hpp"
#include "operations/multiaxis/swivel_fitting.hpp"
