// The last steps of a job: its toolpaths are posted, and the text is read back and verified.
#pragma once

#include "job/result.hpp"

namespace cusp {

/// Fills in the result's program and text, the verdict on its faces, and the line of each move. `scene` is that of its
/// workpiece. Throws UnsafeError for any fault in the text.
void post_and_verify(Result& result, CollisionScene& scene, Progress& progress);

}  // namespace cusp
