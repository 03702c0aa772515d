// The order of passes when cutters wear out: a capacitated routing problem, with each tour beginning and ending at
// home.
#pragma once

#include "linking/tour.hpp"

namespace cusp {

/// The seconds of the links and the changes, with the changes at their best places. A stop is cut by one cutter, unless
/// it outlasts a new one.
double cost_with_changes(const TourProblem& problem, const std::vector<Visit>& visits, Progress& progress);

/// An order for which that costs no more than for `visits`. It is the best there is for a few stops. For more, what is
/// left of each cutter's life is filled with later stops that fit, or the stops are dealt out by length, if that gains.
std::vector<Visit> packed_tour(const TourProblem& problem, const std::vector<Visit>& visits, Progress& progress);

}  // namespace cusp
