#pragma once

#include "base/errors.hpp"
