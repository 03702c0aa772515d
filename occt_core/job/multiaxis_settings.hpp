// The settings of four and five axes.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/vec3.hpp"

namespace cusp {

struct Setting;

struct MultiaxisSettings {
  std::string axes, directions;
  Interval tilt;
  std::optional<double> lead, side, contact_angle, blend, tool_length;
  double dead_centre = 0, dress = 0;
  std::vector<double> pivot;
  bool accept_shift = false, sections = false;
};

/// Their rows of the settings table.
std::vector<Setting> multiaxis_settings();

}  // namespace cusp
