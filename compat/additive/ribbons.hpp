#pragma once

#include "additive/ribbons.hpp"
#include "compat/additive/layer.hpp"
