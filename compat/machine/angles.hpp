#pragma once

#include "compat/base/frame.hpp"
#include "machine/angles.hpp"
