#pragma once

#include "compat/toolpath/toolpath.hpp"
#include "toolpath/dividing.hpp"
