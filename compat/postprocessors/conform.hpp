#pragma once

#include "compat/postprocessors/post.hpp"
#include "postprocessors/conform.hpp"
