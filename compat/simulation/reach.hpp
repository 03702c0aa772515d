#pragma once

#include "compat/base/polyline.hpp"
#include "compat/base/progress.hpp"
#include "compat/toolpath/task.hpp"
#include "verify/reach.hpp"

namespace cusp {

using Speck = SurfaceSample;

inline std::vector<Speck> specks_of(const Part& part, std::size_t count, Progress& progress) {
  return surface_samples(part, count, progress);
}

inline std::optional<Speck> speck_under(const Task& task, const Vec3& place, SurfaceProbe& probe) {
  return sample_under(task, place, probe);
}

}  // namespace cusp
