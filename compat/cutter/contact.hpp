#pragma once

#include "compat/cutter/cutter.hpp"
#include "compat/cutter/guard.hpp"
#include "compat/cutter/kernel.hpp"
#include "cutter/contact.hpp"
