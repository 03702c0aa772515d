#pragma once

#include <string>
#include <vector>

#include "setup/job.hpp"

namespace cusp {

/// One warning for each setting that is not at its default, and has no effect on any operation that has that value.
/// The table of settings says which have an effect.
std::vector<std::string> unused_settings(const Job& job);

}  // namespace cusp
