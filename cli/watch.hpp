#pragma once

#include <cstdint>
#include <functional>

#include "base/progress.hpp"

namespace cusp {

enum class Display : std::uint8_t {
  kBar,    ///< if standard error is a terminal
  kLines,  ///< "progress FRACTION STAGE" on standard output, for another program
};

/// Runs a job that writes nothing, and shows its progress. Ctrl-C cancels it; if it is
/// inside a library call that cannot be cancelled, the process ends instead. Rethrows what the job throws.
void watch(const std::function<void(Progress&)>& job, Display display = Display::kBar);

inline constexpr int kExitCancelled = 130;

}  // namespace cusp
