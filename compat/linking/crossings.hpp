#pragma once

#include "compat/base/polyline.hpp"
#include "compat/linking/airspace.hpp"
#include "linking/crossings.hpp"
