#pragma once

#include "compat/stock/stock.hpp"
#include "stock/steady.hpp"
