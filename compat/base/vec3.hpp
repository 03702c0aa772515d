#pragma once

#include "base/vec3.hpp"
