#pragma once

#include "linking/route_settings.hpp"
#include "operations/operation.hpp"
#include "stock/height_field.hpp"
#include "stock/steady.hpp"

namespace cusp {

/// Varies the feeds of a planned operation, which finds this stock, and adds the figures and the plot to its result.
void steady_operation(OperationResult& done, HeightField stock, const RouteSettings& route, Progress& progress);

/// Adds what steadying did to the summary, and its plot.
void add_steady_notes(const std::vector<Bite>& bites, OperationResult& done);

}  // namespace cusp
