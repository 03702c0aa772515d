#pragma once

#include "additive/feature.hpp"
