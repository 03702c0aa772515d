#pragma once

#include "compat/job/settings.hpp"
#include "compat/postprocessors/post.hpp"
#include "exchange/stored.hpp"
