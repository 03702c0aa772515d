// The settings of the stock and roughing.
#pragma once

#include <vector>

namespace cusp {

struct Setting;

struct RoughingSettings {
  std::vector<double> stock;
};

/// Their rows of the settings table.
std::vector<Setting> roughing_settings();

}  // namespace cusp
