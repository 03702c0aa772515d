#pragma once

#include "linking/tour.hpp"

namespace cusp {

/// A tour that costs no more than `visits`, which must keep precedence. Two or three links at a time are exchanged
/// between neighbouring stops until nothing gains; then a few stops are shuffled and the search is repeated there.
std::vector<Visit> improve_tour(const TourProblem& problem, const std::vector<Visit>& visits, Progress& progress);

}  // namespace cusp
