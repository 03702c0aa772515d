#pragma once

#include "toolpath/finish.hpp"
