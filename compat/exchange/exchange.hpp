#pragma once

#include "compat/base/progress.hpp"
#include "exchange/exchange.hpp"
