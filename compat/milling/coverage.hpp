#pragma once

#include "compat/cutter/triangle_tree.hpp"
#include "compat/toolpath/pass.hpp"
#include "operations/finishing/coverage.hpp"
