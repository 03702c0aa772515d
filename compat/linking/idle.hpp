#pragma once

#include "compat/linking/airspace.hpp"
#include "linking/idle.hpp"
