#pragma once

#include "compat/exchange/path_commands.hpp"
#include "compat/exchange/stored.hpp"
#include "exchange/requests.hpp"
