#pragma once

#include "compat/base/progress.hpp"
#include "compat/roughing/material.hpp"
#include "operations/roughing/steering.hpp"
