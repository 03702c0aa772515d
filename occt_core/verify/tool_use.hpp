// What the verifier is told about the tools of a program.
#pragma once

#include <span>
#include <vector>

#include "setup/settings.hpp"
#include "toolpath/toolpath.hpp"

namespace cusp {

/// What a tool is meant to finish.
enum class Finishes : std::uint8_t { kNothing, kFlats, kSurface };

/// One tool, from a line of the program on.
struct ToolUse {
  Cutter cutter;
  Settings settings;  ///< its allowance, tolerance, floor and region
  int first_line = 0;
  Finishes finishes = Finishes::kSurface;
  Vec3 up = kUp;                        ///< square to the table that the work stands on
  std::vector<Vec3> allowed_axes = {};  ///< that it could have taken, besides those that the program gives it
};

/// The last use of a tool to have begun by this line, or else its first; null if it has none.
inline const ToolUse* use_at(std::span<const ToolUse> uses, int tool, int line) {
  const ToolUse* found = nullptr;
  for (const ToolUse& use : uses) {
    if (use.cutter.number == tool && (found == nullptr || use.first_line <= line)) found = &use;
  }
  return found;
}

/// A stretch of a program with one use of a tool, as the machine runs it.
struct Run {
  Toolpath toolpath;
  const ToolUse* use = nullptr;
  /// For each move, whether it feeds slowly enough, with the spindle turning, to cut.
  std::vector<bool> may_cut = {};
  bool is_transit = false;  ///< a retract, an index of the table or an approach, and so in the machine's coordinates
};

}  // namespace cusp
