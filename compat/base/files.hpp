#pragma once

#include "base/files.hpp"
