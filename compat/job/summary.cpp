#include "compat/job/summary.hpp"

#include "verify/gouge_check.hpp"

namespace cusp {

Summary summarise_moves(const Task& task, std::span<const Toolpath> toolpaths, Progress& progress) {
  Summary summary = summarise_lengths(task, toolpaths);
  for (const Toolpath& toolpath : toolpaths) {
    for (const Gouge& cut : gouges_of(task, toolpath, progress)) {
      if (cut.depth > summary.gouge.left) summary.gouge = {cut.point, cut.depth, 0, cut.line};
    }
  }
  return summary;
}

}  // namespace cusp
