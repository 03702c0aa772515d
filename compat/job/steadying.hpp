#pragma once

#include "compat/job/result.hpp"
#include "compat/linking/route_settings.hpp"
#include "compat/stock/steady.hpp"
#include "compat/stock/stock.hpp"
#include "operations/steadying.hpp"

namespace cusp {

inline void tell_of_steadying(const std::vector<Bite>& bites, OperationResult& done) { add_steady_notes(bites, done); }

}  // namespace cusp
