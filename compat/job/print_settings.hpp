#pragma once

#include "job/settings.hpp"
