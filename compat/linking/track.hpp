#pragma once

#include "compat/linking/route_settings.hpp"
#include "compat/toolpath/task.hpp"
#include "linking/track.hpp"
