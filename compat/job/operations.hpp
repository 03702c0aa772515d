#pragma once

#include <string_view>
#include <vector>

#include "operations/operation.hpp"
