#pragma once

#include "base/bulk.hpp"
