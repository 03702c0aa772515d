#pragma once

#include "geometry/cad_reader.hpp"
