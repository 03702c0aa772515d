#pragma once

#include "base/toml_file.hpp"
#include "compat/base/vec3.hpp"
