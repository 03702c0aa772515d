#pragma once

#include "linking/idle.hpp"
#include "linking/tour.hpp"

namespace cusp {

/// A quick estimate of the seconds that the planner's link between two tips within `box` would take. It knows the
/// machine's axes and, from a coarse map, how high the link must go. Tips up to `on_surface` apart are joined by a cut;
/// any other link has leads of the length `leads` in all.
LinkCost link_cost(const IdlePlanner& idle, const Box& box, double on_surface, double leads, Progress& progress);

/// A problem that has all but its stops and their cost.
TourProblem tour_problem(const RouteSettings& settings);

/// An estimate of the wear from a pass of this length, with the way down to it.
double wear_along(const RouteSettings& settings, double length);

}  // namespace cusp
