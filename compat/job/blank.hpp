#pragma once

#include "compat/geometry/part.hpp"
#include "compat/job/job.hpp"
#include "compat/stock/stock.hpp"
#include "setup/blank.hpp"

namespace cusp {

inline Stock stock_of(const Blank& blank, double smallest_radius) { return height_field_of(blank, smallest_radius); }

}  // namespace cusp
