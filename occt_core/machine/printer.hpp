// A filament printer: a machine with a bed, extruders and a head of known size.
#pragma once

#include <cstdint>
#include <string_view>

#include "machine/machine.hpp"

namespace cusp {

/// Its top is Z0. A round one is the circle that fits in the box.
struct Bed {
  Box box;
  bool round = false;
  double hottest = 0;  ///< °C; 0 if it is not heated

  /// How far a point lies inside the rim, in plan.
  double room_at(const Vec3& point) const {
    if (round) return box.size().x / 2 - distance_xy(point, box.centre());
    return std::min({point.x - box.low.x, box.high.x - point.x, point.y - box.low.y, box.high.y - point.y});
  }
};

struct Extruder {
  double nozzle = 0, filament = 0;        ///< diameters
  std::optional<Interval> layer_heights;  ///< by default from a tenth to four fifths of the nozzle
  double hottest = 0;
  double retraction = 0, retraction_speed = 0;  ///< mm, and mm/min
};

/// A circle of the head's envelope.
struct HeadRing {
  double radius = 0, height = 0;  ///< the height is above the nozzle's tip
};

/// What F means in a move that turns a rotary axis.
enum class FeedRule : std::uint8_t {
  kInverseTime,  ///< G93: one over the minutes that it takes
  kAllAxes,      ///< speed along the line through all five, each in its own unit
};

struct Printer {
  Machine machine;  ///< its coordinates are the program's, and its controller is the firmware
  Bed bed;
  std::vector<Extruder> extruders;
  std::vector<HeadRing> head;  ///< from the tip up, never narrowing; the last goes on without end
  FeedRule feed_rule = FeedRule::kInverseTime;
  std::map<char, double> degrees_per_unit;  ///< of the rotary axes whose words are not in degrees

  /// With five axes, the first turn of the chain is about Z and the second tilts.
  bool has_five_axes() const { return machine.chain.size() == 5; }
  const Axis& rotary(int index) const {
    return *std::find_if(machine.chain.begin(), machine.chain.end(),
                         [&](const Axis& axis) { return axis.is_rotary() && index-- == 0; });
  }
};

std::vector<std::string_view> built_in_printers();

/// Throws InputError.
Printer load_printer(std::string_view name_or_file);

}  // namespace cusp
