#pragma once

#include "base/progress.hpp"
#include "toolpath/task.hpp"
#include "toolpath/toolpath.hpp"

namespace cusp {

/// Proves that no point of any move, with cutter or shank, is deeper into the exact part than the tolerance: its depth
/// in the mesh and the mesh's measured error together stay within it. Proves too that the holder and the fixtures touch
/// nothing. Rapid moves are taken to be straight. Throws UnsafeError, naming the place.
void require_safe(const Task& task, const Toolpath& toolpath, Progress& progress);

struct Gouge {
  Vec3 point;
  double depth = 0;
  int line = 0;
};

/// Cuts into the exact surfaces or their allowance: one for each move that is over the tolerance, and the deepest of
/// all. They are sought from the path, so that walls and edges are seen as well as floors.
std::vector<Gouge> gouges_of(const Task& task, const Toolpath& toolpath, Progress& progress);

/// The tip at each move where the holder touches the part, or any of the tool touches a fixture. Depths are zero.
std::vector<Gouge> collisions_of(const Task& task, const Toolpath& toolpath, Progress& progress);

}  // namespace cusp
