#pragma once

#include "compat/base/vec3.hpp"
#include "linking/life.hpp"
