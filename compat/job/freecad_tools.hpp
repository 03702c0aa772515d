#pragma once

#include "setup/freecad_tools.hpp"
