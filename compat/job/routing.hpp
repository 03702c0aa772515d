#pragma once

#include "compat/job/setup.hpp"
#include "compat/linking/route.hpp"
#include "compat/machine/machine.hpp"
#include "setup/routing.hpp"
