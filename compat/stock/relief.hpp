#pragma once

#include "compat/stock/loads.hpp"
#include "stock/relief.hpp"
