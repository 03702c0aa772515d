#pragma once

#include "compat/cutter/contact.hpp"
#include "compat/toolpath/toolpath.hpp"
#include "toolpath/clearance.hpp"
