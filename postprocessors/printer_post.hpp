// G-code for Marlin, Klipper and RepRapFirmware.
#pragma once

#include <string>

#include "additive/printed.hpp"
#include "base/progress.hpp"
#include "machine/printer.hpp"

namespace cusp {

struct Extrusion {
  int extruder = 0;  ///< from 0
  double flow = 1;   ///< multiplies the filament
  double retraction = 0;
  double nozzle_temperature = 0, bed_temperature = 0;
  double fan = 0;  ///< a share
};

struct PostedPrint {
  std::string text;
  double filament = 0;  ///< mm
  int retractions = 0;
  double slowed_share = 0;  ///< of the length of curved beads, where an axis cannot keep up
};

/// As comments. They may hold any text.
std::string printer_comments(const std::vector<std::string>& lines);

/// Heats, runs the start blocks, prints the layers and ends. Throws UnsafeError, naming the axis and the place, for a
/// move outside the printer's travel.
PostedPrint post_print(const Printer& printer, const Extrusion& extrusion,
                       const std::vector<additive::PrintedLayer>& layers, Progress& progress);

}  // namespace cusp
