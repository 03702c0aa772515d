#pragma once

#include "compat/toolpath/pass.hpp"
#include "operations/finishing/direction.hpp"
