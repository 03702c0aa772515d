// What was measured of one operation, or of a program that was read.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "setup/tooling.hpp"
#include "verify/survey.hpp"

namespace cusp {

/// A connected patch of surface, and its worst point.
struct Place {
  Vec3 point;
  double left = 0, area = 0;
  int line = 0;  ///< of the nearest move
};

/// Surface that is left with too much on it for one reason.
struct Leftover {
  double area = 0;
  std::vector<Place> places;  ///< the largest few
};

struct SheetRow {
  std::string label, text;
};

/// A number for other programs, under a key that ends in its unit.
struct Figure {
  std::string key;
  double value = 0;
};

struct Summary {
  bool judges_finish = true;  ///< if not, as for roughing, what comes from a survey means nothing and `holds` is true
  bool tilts = false;
  Finish finish;
  bool holds = false;
  double held_percent = 0, cusp = 0;
  Place peak, gouge;  ///< `left` of the gouge is its depth
  double reachable_area = 0;
  Leftover shortfall, unreachable, guarded;
  std::vector<double> histogram;  ///< areas by material left, in equal bins up to the peak limit, and then all above it
  PathLengths lengths;
  double bound = 0;
  std::size_t moves = 0;
  double minutes = 0, idle_minutes = 0;
  double stick_out = 0;  ///< that keeps any holder above the part
  Speeds speeds;
  std::vector<SheetRow> notes;  ///< what only this kind of operation has to say
  std::vector<Figure> figures;
};

/// Fills in all but the time and the speeds.
Summary summarise(const Task& task, const Survey& survey, std::span<const Toolpath> toolpaths);

/// The same for an operation that promises no finish: only its lengths and its stick-out.
Summary summarise_lengths(const Task& task, std::span<const Toolpath> toolpaths);

}  // namespace cusp
