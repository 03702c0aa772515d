#pragma once

#include "compat/simulation/survey.hpp"
#include "compat/toolpath/pass.hpp"
#include "operations/finishing/strokes.hpp"
