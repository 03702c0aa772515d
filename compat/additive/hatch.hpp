#pragma once

#include "additive/hatch.hpp"
#include "compat/additive/layer.hpp"
