#pragma once

#include "compat/geometry/part.hpp"
#include "geometry/joined_faces.hpp"
