#pragma once

#include "operations/operation.hpp"

namespace cusp {

/// Says how far the rotary axes go, and what the operator must know of the set-up.
void add_rotary_notes(const Machine& machine, OperationResult& done);

}  // namespace cusp
