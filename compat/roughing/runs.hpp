#pragma once

#include "operations/roughing/runs.hpp"
