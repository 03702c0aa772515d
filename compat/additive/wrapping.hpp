#pragma once

#include "additive/wrapping.hpp"
#include "compat/additive/layer.hpp"
