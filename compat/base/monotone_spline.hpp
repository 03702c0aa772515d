#pragma once

#include "base/monotone_spline.hpp"
