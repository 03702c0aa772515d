// The settings of the stock and roughing.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace cusp {

struct Setting;

struct RoughingSettings {
  std::string stock, fixture;
  std::optional<double> stepdown, stepup, stepup_width, stepover, rough_allowance, rest_threshold, finish_depth;
  double ramp_angle = 0;
};

/// Their rows of the settings table.
std::vector<Setting> roughing_settings();

}  // namespace cusp
