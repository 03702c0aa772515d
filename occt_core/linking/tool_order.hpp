// Which tools to use, and in what order, on plain values.
#pragma once

#include <functional>
#include <vector>

#include "base/progress.hpp"

namespace cusp {

/// Indices into a library.
using ToolOrder = std::vector<std::size_t>;

/// The tools for which `seconds` is least. It is infinite for those that cannot make the part. A tool never goes before
/// one of a lower rank, and the library must be in order of rank. Every order of every set is tried if there are few.
/// Otherwise, from the whole library, tools are dropped, added, replaced and moved while that gains.
ToolOrder quickest_tools(const std::vector<int>& ranks, const std::function<double(const ToolOrder&)>& seconds,
                         Progress& progress);

}  // namespace cusp
