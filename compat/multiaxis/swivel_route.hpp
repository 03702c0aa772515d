#pragma once

#include "compat/multiaxis/aiming.hpp"
#include "compat/multiaxis/swivel_fitting.hpp"
#include "compat/toolpath/pass.hpp"
#include "operations/multiaxis/swivel_route.hpp"
