// Reads a program back into toolpaths.
#pragma once

#include <string>
#include <vector>

#include "machine/limits.hpp"
#include "toolpath/toolpath.hpp"

namespace cusp {

/// A move at a known height, from or to a place in plan that the program has not stated, such as the machine's home.
struct BlindMove {
  int line = 0;
  double height = 0;
  Vec3 up = kUp;  ///< along which that is measured
};

/// One axis sent to a machine coordinate.
struct MachineMove {
  int line = 0, axis = 0;
  double position = 0;
};

struct Reading {
  /// Stretches of known position with one tool and speed. A tool that is never called has the number 0; all have the
  /// radius 0.
  std::vector<Toolpath> runs;
  std::vector<Remark> unread;    ///< not understood, and may move the tool or change where it goes
  std::vector<Remark> warnings;  ///< understood and doubtful, or not understood and unlikely to move the tool
  std::vector<BlindMove> blind_moves;
  std::vector<MachineMove> machine_moves;
};

/// Reads Heidenhain conversational, Sinumerik or ISO G-code, whichever the text is. Throws InputError, naming the line,
/// for text that is no program or is ambiguous. Rotary axes are followed only on a `machine`.
Reading read_program(std::string bytes, const Machine* machine = nullptr, const Mounting& mounting = {});

}  // namespace cusp
