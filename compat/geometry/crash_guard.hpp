#pragma once

#include "geometry/crash_guard.hpp"
