// The operations that cut in levels: rough and flats.
#pragma once

#include "job/result.hpp"
#include "roughing/roughing.hpp"

namespace cusp {

Levelling levelling_of(const Settings& settings, const Cutter& cutter);

/// Proves the toolpaths against the part, and says what was cut, or why nothing was, and what was missed. The summary
/// lacks speeds, time and loads. Throws UnsafeError.
OperationResult result_of_levels(const Operation& operation, const Task& task, const Workpiece& workpiece,
                                 Levelled levelled, Progress& progress);

}  // namespace cusp
