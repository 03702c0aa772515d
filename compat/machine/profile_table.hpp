#pragma once

#include "compat/base/toml_file.hpp"
#include "compat/machine/machine.hpp"
#include "machine/profile_table.hpp"
