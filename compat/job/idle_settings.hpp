#pragma once

#include "job/settings.hpp"
#include "job/setup.hpp"
