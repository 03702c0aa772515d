// The stock that one set-up hands on to the next.
#pragma once

#include "job/setup.hpp"

namespace cusp {

/// Plans and verifies the set-ups before a job; none if it is the first. Throws InputError, UnsafeError or Cancelled.
std::optional<CarriedStock> stock_carried_to(const Job& job, Progress& progress);

}  // namespace cusp
