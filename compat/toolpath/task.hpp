#pragma once

#include "compat/cutter/contact.hpp"
#include "compat/geometry/part.hpp"
#include "compat/toolpath/finish.hpp"
#include "compat/toolpath/region.hpp"
#include "toolpath/task.hpp"
