#pragma once

#include "compat/machine/swivel.hpp"
#include "compat/postprocessors/post.hpp"
#include "postprocessors/writer.hpp"
