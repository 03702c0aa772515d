#pragma once

#include "compat/machine/machine.hpp"
#include "compat/toolpath/toolpath.hpp"
#include "postprocessors/post.hpp"
