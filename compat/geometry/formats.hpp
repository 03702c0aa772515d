#pragma once

#include "geometry/formats.hpp"
