#pragma once

#include <functional>

namespace cusp {

/// OCCT follows null pointers in some damaged files, which would end the process, and FreeCAD with it. This runs
/// `work` and throws InputError if that happened. Only one thread at a time may call it.
void run_guarded(const std::function<void()>& work);

}  // namespace cusp
