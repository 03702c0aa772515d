#pragma once

#include "compat/base/frame.hpp"
#include "toolpath/region.hpp"
