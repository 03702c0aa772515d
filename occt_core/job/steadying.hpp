#pragma once

#include "job/result.hpp"
#include "linking/route_settings.hpp"
#include "stock/steady.hpp"
#include "stock/stock.hpp"

namespace cusp {

/// Varies the feeds of a planned operation, which finds this stock, and adds the figures and the plot to its result.
void steady_operation(OperationResult& done, Stock stock, const RouteSettings& route, Progress& progress);

/// Adds what steadying did to the summary, and its plot.
void tell_of_steadying(const std::vector<Bite>& bites, OperationResult& done);

}  // namespace cusp
