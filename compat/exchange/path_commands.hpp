#pragma once

#include "compat/postprocessors/post.hpp"
#include "exchange/path_commands.hpp"
