#pragma once

#include "base/clusters.hpp"
#include "compat/base/vec3.hpp"
