// What an operation needs of its machine and its tool.
#pragma once

#include "machine/machine.hpp"
#include "setup/job.hpp"

namespace cusp {

/// Throws InputError if the machine or the tool cannot do what an operation's `axes` asks.
void require_axes(const Operation& operation, const Cutter& cutter, const Machine& machine);
/// Throws InputError if two of an operation's settings contradict each other.
void require_consistent(const Operation& operation);

}  // namespace cusp
