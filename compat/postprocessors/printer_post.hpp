#pragma once

#include "compat/additive/printed.hpp"
#include "compat/base/progress.hpp"
#include "compat/machine/printer.hpp"
#include "postprocessors/printer_post.hpp"
